if|else
[a-z]+
[0-9]+
