package main

func Example() {
	main()
	// Output:
	// 6 states become 4
	// 0: next [1 2], token 0, was ["code"]
	// 1: next [1 1], token 1, was ["first letter" "later letter" "template word"]
	// 2: next [-1 2], token 2, was ["digits"]
	// 3: next [1 -1], token 0, was ["template"]
	// entry "code" is now 0
	// entry "template" is now 3
}
