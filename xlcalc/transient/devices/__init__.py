"""The devices, one family a file. `branch` says what a family must provide and `dispatch` lists them."""
