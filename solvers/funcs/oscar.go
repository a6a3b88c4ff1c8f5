package funcs

// OSCAR returns λ₁‖x‖₁ + λ₂ Σ_{i<j} max(|xᵢ|, |xⱼ|), which is [SLOPE] with wᵢ = λ₁ + λ₂(n − i).
func OSCAR(lambda1, lambda2 float64) (Penalty, error) {
	if err := checkLambdas(lambda1, lambda2); err != nil {
		return nil, err
	}
	return &sortedL1{lambda1: lambda1, lambda2: lambda2}, nil
}
