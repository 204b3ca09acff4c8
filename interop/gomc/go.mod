module terrace/interop/gomc

go 1.26.0

require github.com/Tnze/go-mc v1.20.2

require github.com/google/uuid v1.3.0 // indirect
