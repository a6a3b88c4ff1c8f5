package solvers

// InputError reports an argument or option that cannot be used. An error may join several, so look for
// one with [errors.As].
type InputError struct {
	Key     string // the input's name as a Spec spells it, such as "sigma" or "start"
	Message string // complete without Key
}

func (e *InputError) Error() string { return e.Message }
