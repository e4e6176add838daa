"""Reading and writing files. Whatever is wrong with one is a `BadInput` that says where."""
