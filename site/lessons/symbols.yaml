# What symbols mean in every lesson, unless its own "symbols" block says otherwise.
f: The function to minimise.
c: The centre, which is the point whose prox we want.
p: The order. The penalty grows like the distance to the power $p+1$.
\sigma: The strength of the penalty. A larger one keeps the prox nearer.
t: (step) The step of a classical prox. A larger one lets it move further.
k: The number of the step.
\prox: The point with the best trade between a low $f$ and a short move.
\nabla: The gradient, which is the vector of partial derivatives. It points uphill.
