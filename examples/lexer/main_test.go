package main

func Example() {
	main()
	// Output:
	// keyword  if
	// name     größe
	// operator >=
	// number   2.5
	// operator {
	// keyword  return
	// name     iffy
	// operator }
}
