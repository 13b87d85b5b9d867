module github.com/dfamin/dfamin

go 1.26.0

require (
	github.com/google/go-cmp v0.7.0
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5
	pgregory.net/rapid v1.3.0
)

require go.uber.org/goleak v1.3.0
