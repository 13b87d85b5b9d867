package main

func Example() {
	main()
	// Output:
	// the multiples of 7 take 22858 states
	// 100000 queries answered correctly
	// in the end they take 30 states
}
