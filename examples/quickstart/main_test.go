package main

func Example() {
	main()
	// Output:
	// before:
	// >0         'a'→1 'b'→2
	//  1         'c'→3
	//  2         'c'→4
	//  3 accept
	//  4 accept
	// after:
	// >0         'a'→1 'b'→1
	//  1         'c'→2
	//  2 accept
	// accepts bc: true
}
