module github.com/dfamin/dfamin

go 1.24.0

require (
	github.com/google/go-cmp v0.5.5
	github.com/spf13/pflag v1.0.5
	go.uber.org/goleak v1.1.12
	golang.org/x/exp v0.0.0-20220303212507-bbda1eaf7a17
	golang.org/x/term v0.1.0
	golang.org/x/text v0.3.8
	pgregory.net/rapid v1.0.0
)

require golang.org/x/sys v0.1.0 // indirect
