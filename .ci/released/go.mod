module github.com/orthoframe/orthoframe

go 1.24
