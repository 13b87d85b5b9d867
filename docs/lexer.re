[a-z]+
if|else
[0-9]+
