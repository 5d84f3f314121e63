package main

// A command is one thing that the program does.
type command struct {
	name, synopsis string
	operands       int // how many it takes, or 0 for one or more
	groups         group

	roles       []role // of the operands, if they are files; the last serves all further ones
	leastFrames int    // in all the files together

	checkFlags func(*call) error // if set, finds the faults that are known before any file is read
	compute    func(*call, *problem) (result, error)

	brief, details string
	examples       []string
}

func (c *command) takes(f flag) bool { return f.group&(c.groups|general) != 0 }

// role returns that of operand i.
func (c *command) role(i int) role { return c.roles[min(i, len(c.roles)-1)] }

// geometric is the flags of every command that reads frames.
const geometric = metric | reading | framing

var commands = []command{
	{
		name: "log", synopsis: "FROM TO", operands: 2, groups: geometric | solving | tracing,
		roles: []role{asFrame}, leastFrames: 2, compute: (*call).log,
		brief: "the tangent at FROM that reaches TO",
		details: `Writes the velocity at FROM of the shortest geodesic to TO. The report gives its
length, and says "not certified" if it is the best found but not proven shortest.`,
		examples: []string{"a.csv b.csv", "a.npy b.npy --metric euclidean -o tangent.npy", "a.csv b.csv --method shooting --trace --json"},
	},
	{
		name: "exp", synopsis: "POINT TANGENT", operands: 2, groups: geometric | folding,
		roles: []role{asFrame, asTangent}, compute: (*call).exp,
		brief: "the frame that TANGENT reaches",
		details: `Writes the frame that the geodesic from POINT with velocity TANGENT reaches at
time 1. It undoes log, given the same metric, which log --json records.`,
		examples: []string{"a.csv tangent.csv", "a.npy tangent.npy --beta 1 -o b.npy"},
	},
	{
		name: "distance", synopsis: "A B [C ...]", groups: geometric | solving | tracing | measuring,
		roles: []role{asFrame}, leastFrames: 2, compute: (*call).distance,
		brief: "one number, or a matrix for more frames",
		details: `Writes the length of the shortest geodesic between two frames, or for more the
matrix of all their distances. A file may hold a list of frames. With --paired or
--consecutive the result is a vector, with a distance for each pair.`,
		examples: []string{
			"a.csv b.csv --beta 1", "frames.npy --align signs -o distances.csv",
			"--paired a.csv frames.npy", "--consecutive poses.txt --columns 2-5 --quaternion xyzw",
		},
	},
	{
		name: "mean", synopsis: "A B [C ...]", groups: geometric | solving | tracing | weighing | folding,
		roles: []role{asFrame}, checkFlags: (*call).checkWeights, compute: (*call).mean,
		brief: "the Riemannian mean",
		details: `Writes the frame at which the weighted logarithms of the given frames sum to
zero. A file may hold a list of frames.`,
		examples: []string{"a.csv b.csv c.csv --align order", "a.csv b.csv --weights 3,1 -o mean.csv"},
	},
	{
		name: "interpolate", synopsis: "A B [C ...]", groups: geometric | solving | curving | counting | timing | folding,
		roles: []role{asFrame}, leastFrames: 2, checkFlags: (*call).checkCurveFlags, compute: (*call).interpolate,
		brief: "frames between the given ones",
		details: `Writes the frames of a curve through the given ones: at the parameter values
--at, or at --count evenly spaced values from the first frame to the last. With
--sites each frame has several parameters, and the result is a field's frames.`,
		examples: []string{
			"a.csv b.csv --at 0.5", "a.csv b.csv c.csv --times 10,20,40 --at 25,30 --smooth", "a.csv b.csv --count 11 -o path.npy",
			"frames.npy --sites sites.csv --at 0.4,250 --metric subspace",
			"poses.txt --times-column 1 --columns 2-5 --quaternion xyzw --count 50 --same-layout",
		},
	},
	{
		name: "pca", synopsis: "A B [C ...]", groups: geometric | solving | tracing | analysing,
		roles: []role{asFrame}, leastFrames: 2, checkFlags: (*call).checkComponents, compute: (*call).pca,
		brief: "the principal directions at the mean",
		details: `Writes the --components directions in which the frames vary most: a list of
tangents at their mean that are orthonormal in the metric. With --json come the
mean and the variances. A file may hold a list of frames.`,
		examples: []string{"a.csv b.csv c.csv --components 2 --json", "frames.npy --components 1 --metric subspace -o directions.npy"},
	},
	{
		name: "transport", synopsis: "POINT TANGENT VECTOR", operands: 3, groups: geometric,
		roles: []role{asFrame, asTangent}, compute: (*call).transport,
		brief: "VECTOR, carried along the geodesic",
		details: `Writes the parallel transport of VECTOR, a tangent at POINT, along the geodesic
with velocity TANGENT. The result is tangent at the frame that exp gives.`,
		examples: []string{"a.csv tangent.csv vector.csv"},
	},
	{
		name: "nearest", synopsis: "MATRIX", operands: 1, groups: reading | timing | folding,
		roles: []role{asMatrix}, compute: (*call).nearest,
		brief: "the nearest frame",
		details: `Writes the frame nearest to a matrix of full column rank, which is its polar
factor. A list of matrices gives a list of frames.`,
		examples: []string{"matrix.csv -o frame.csv"},
	},
	{
		name: "random", synopsis: "N P", operands: 2, groups: counting | seeding,
		compute:  (*call).random,
		brief:    "a uniformly random frame",
		details:  `Writes a frame of N rows and P columns, drawn uniformly.`,
		examples: []string{"5 2", "64 4 --count 10 --seed 1 -o frames.npy"},
	},
}
