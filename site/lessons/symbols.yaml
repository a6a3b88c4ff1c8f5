# What symbols mean in every lesson, unless its own "symbols" block says otherwise.
f: The function to minimise.
c: The centre, which is the point whose prox we want.
p: The order. The penalty grows like the distance to the power $p+1$.
\sigma: The strength of the penalty. A larger one keeps the prox nearer.
t: (step) The step of a classical prox. A larger one lets it move further.
k: The number of the step.
\prox: The point with the best trade between a low $f$ and a short move.
\nabla: The gradient, which is the vector of partial derivatives. It points uphill.
x_k: (iterate) The method's point after $k$ steps.
x_{k+1}: (iterate) The method's next point.
x^*: (goal) The answer that the method is looking for. It is the star in the pictures.
A: The matrix of data, with a row for each observation and a column for each feature.
b: The observed responses, one for each row of $A$.
\top: The transpose, which swaps rows and columns.
