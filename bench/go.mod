module github.com/glush/glush/bench

go 1.26.0

require github.com/glush/glush v0.0.0

replace github.com/glush/glush => ../
