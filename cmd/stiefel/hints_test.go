package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/orthoframe/orthoframe/internal/mattest"
)

// hint matches a flag in a message, with its value if it has one.
var hint = regexp.MustCompile(`a larger --[a-z-]+|--transpose( --orthonormalize)?|--orthonormalize|--(labels|decimal|method|align|metric) [a-z]+`)

func TestEveryHintHelps(t *testing.T) {
	workspace(t, map[string]string{
		"i": "1,0\n0,1\n", "mirror": "1,0\n0,-1\n", "header": "0\n0.6\n0.8\n", "index": "0,-1\n1,0\n", "comma": "3,05\n4,25\n",
		"thousands": "1,250;2\n3,500;1\n", "sites": "1,05\n2,25\n3,75\n", "e": "1.0\n0\n0\n", "row": "0 1 0.5",
	})
	u := file(t, "three.csv")
	store(t, "stretched", mattest.Scale(1.1, u))
	store(t, "rows", u.Transpose())
	store(t, "stretched_rows", mattest.Scale(1.1, u).Transpose())
	store(t, "mixed", mattest.Mul(u, turn(4, 0, 1, 90)))
	save(t, "askew", "0.1\n1\n1\n")
	storeHeadings(t, "x", 0, 0.1, 0.3)
	const far, nearby = " three.csv eight.csv ", " three.csv three_sample1.csv "
	for _, line := range []string{
		"mean stretched", "mean rows", "mean stretched_rows", "nearest stretched_rows", "exp e askew", "exp e row",
		"mean header", "mean index", "nearest comma", "nearest thousands", "interpolate x --sites sites --at 2.5,25",
		"log i mirror", "distance i i mirror", "mean i mirror", "interpolate i mirror --at 0.5", "distance three.csv mixed",
		"log --method shooting --shooting-points 2" + far, "log --method fixed --max-iter 1" + nearby,
		"log --max-iter 1" + nearby, "log --tol 1e-30" + nearby, "mean --max-iter 1 three_sample?.csv",
	} {
		_, stderr, _ := shell(line)
		hints := hint.FindAllString(stderr, -1)
		if hints == nil {
			t.Errorf("%s gives no hint: %s", line, stderr)
		}
		for _, flags := range hints {
			flags = strings.NewReplacer("a larger --max-iter", "--max-iter 500", "a larger --tol", "--tol 1e-10").Replace(flags)
			followed := line + " " + flags
			if flags == "--method auto" {
				followed = regexp.MustCompile(`--(shooting-points|max-iter) \d+`).ReplaceAllString(followed, "")
			}
			if _, after, status := shell(followed); status != 0 || hint.MatchString(after) {
				t.Errorf("%s says %s, but %s says %s", line, stderr, followed, after)
			}
		}
	}
}

func TestNoHintThatLeadsToNonsense(t *testing.T) {
	workspace(t, map[string]string{
		"table": "1 0 0 1\n0.8 -0.6 0.6 0.8\n0.6 -0.8 0.8 0.6\n0 -1 1 0\n-0.6 -0.8 0.8 -0.6\n", // a rotation to a row
		"short": "1 0 0 1\n0.8 -0.6 0.6 0.8\n", "headings": "1 0\n0 1\n-1 0\n0 -1\n", "row": "0.6 0.8",
		"flat": "0.75 -0.25 -0.25 -0.25\n-0.25 0.75 -0.25 -0.25\n-0.25 -0.25 0.75 -0.25\n-0.25 -0.25 -0.25 0.75\n", // of rank 3
	})
	for _, line := range []string{"mean table", "mean short", "mean headings", "mean flat", "exp three.csv three_sample1.csv", "log three.csv row"} {
		if _, stderr, status := shell(line); status != 1 || hint.MatchString(stderr) {
			t.Errorf("%s: status %d, %s", line, status, stderr)
		}
	}
}
