package mechanism

// The mechanisms. docs/design.md says what each gains.
const (
	// Of reading input:
	Mapping           Mechanism = iota // a large file is mapped, not read
	LentSeams                          // a line across two of its chunks is not copied
	FetchAhead                         // and its pages are asked for ahead of the search
	Holes                              // the holes of a sparse file are skipped
	ParallelBlocks                     // the blocks of BGZF, bzip2 and xz are decoded on all threads
	Forecasts                          // with --multiline, workers search blocks as if the input began there
	MatchesFirst                       // where most lines match, their matches tell which do
	ReplacedLines                      // lines with replacements and no decoration have a loop of their own in the printer
	PlainOpen                          // a file is opened without the network poller
	SmallFiles                         // a small file is read whole, and searched without a Source
	SmallMembers                       // so is a small member of an archive
	FileBatches                        // a worker takes many small files at a time
	FileGroups                         // and opens, reads and closes several in step
	CachedReads                        // a small file is first read from the cache alone
	DirectoriesAhead                   // directories are read ahead of the walk
	PackedDirectories                  // the paths of a directory's entries share one allocation
	RuleIndex                          // of many ignore rules or globs, only those are tried whose text a path has
	HugeBuffers                        // the first buffers lie on huge pages
	HugeHeap                           // so do the first megabytes of the heap
	LeastHeap                          // a small heap grows further between collections

	// Of matching:
	PayAsYouGo       // a pattern starts on the backtracker, and builds each table once it is paid for
	EvictionPrice    // a table that has been evicted costs more the next time
	HandBack         // a DFA that builds for most bytes leaves its text to the backtracker
	Throttle         // a fast path that loses on a text is switched off for a while
	Prefilter        // a vector scan skips to the strings that every match holds
	ASCIIFactors     // longer strings for lines that are all ASCII
	SecondFactors    // strings from another part of the pattern too
	Guards           // a factor is passed over if the wrong byte stands before the run that leads to it
	FilterTuning     // the bytes that the prefilter tests are chosen on a sample of the text
	SparseSkip       // a kernel of its own for text with few proposals
	ExactBatches     // strings that are the whole pattern are taken many at a time
	ExactLines       // and select their lines without a DFA
	QuickAttempts    // a candidate is first tried by a DFA loop that needs no set-up
	AttemptBatches   // and many candidates in one loop
	AttemptLoops     // an attempt runs through a loop with a vector scan
	MinimalDFA       // a small DFA that has read much is completed and minimized
	PairSteps        // if it is anchored, it reads a short text two bytes at a step
	Lanes            // several cursors select lines
	Stripes          // several cursors find matches, each from a guessed state
	BitParallel      // a bit-parallel automaton goes ahead of a DFA whose table thrashes
	Runs             // the engine for a pattern that is one run of characters
	Backward         // a pattern that is anchored at the end is read from there
	GlanceBackward   // in a short text, before the precheck
	TracedDFA        // groups are found by a DFA
	AnchoredGroups   // for an anchored pattern, in the same pass as the match
	ShortLiteral     // one string in a short text needs only the precheck
	ShortDecide      // a short text is decided without scratch space
	DecideAtOnce     // for an anchored pattern, before the dispatcher
	ShortFind        // so is its match found
	ShortGroups      // and its groups
	WideGroups       // also in wide characters
	Loosening        // short texts go first to the pattern without its long counts
	DecideFirst      // until the DFA that finds is paid for, the one that decides goes first
	ReaderDFA        // a RuneReader is read by a DFA
	PendingLookahead // a DFA that only decides carries its lookaheads along, and does not stop to ask
	Sweep            // one pass answers for all points a lookaround that reads far
	RankedCounts     // of the threads within a count, a DFA keeps only those that matter
	CoreSelects      // lines are selected without a long count that is optional at an end of the pattern
	AnchoredAttempts // a match is first sought just a count before its factor
	Leap             // a DFA that is never idle goes back to the prefilter all the same
	LineStarts       // a pattern that starts with ^ skips from line to line
	MarkedCRLF       // several cursors read CRLF without stopping
	Counters         // a DFA that keeps building leaves its long counts to counters
	FixedKeep        // a \K after a prefix of one length needs no search for groups
	SplitReferences  // the candidates for a backreference agree with its group in their first character
	Fields           // the groups of a row of runs are found by reading it
	ListParts        // the awkward members of a union are searched for each by itself
	DottedWords      // many short strings with dots between them are hashed by their shapes
	LineSet          // many strings that must be whole lines are kept in a hash table
	SetGuides        // a member of a Set runs only around its own strings
	SetGroups        // members without strings share DFAs
	SetSieve         // on short texts, a member runs only if all its strings occur
	SetDuplicates    // members that match in the same texts are searched for once

	// Of sequences:
	Flanks       // the filter looks beside a word for a PAM, or for a second run of an expression's letters
	GappedSeeds  // very many words with mismatches are indexed by several parts at once
	FetchTables  // and each table is read into the cache in order
	WordBlocks   // a long word with many edits is found by way of its blocks
	SeedMarks    // a few short seeds have a table of bytes
	Leaps        // an attempt leaps over a count
	CircleScreen // short circles without a hit are ruled out many at a time
	Barcodes     // many motifs in a narrow window are packed into words and hashed
	LoneBarcodes // and a read that has one unchanged, with no other near, needs one table
	CoreIndex    // many matrices are found by looking up their cores
	JoinedReads  // regions that lie close together in a file share a read
	BatchedReads // and many reads of cached parts share a system call

	total
)

var names = [total]string{
	// Of reading input:
	Mapping:           "mapping",
	LentSeams:         "lent-seams",
	FetchAhead:        "fetch-ahead",
	Holes:             "holes",
	ParallelBlocks:    "parallel-blocks",
	Forecasts:         "forecasts",
	MatchesFirst:      "matches-first",
	ReplacedLines:     "replaced-lines",
	PlainOpen:         "plain-open",
	SmallFiles:        "small-files",
	SmallMembers:      "small-members",
	FileBatches:       "file-batches",
	FileGroups:        "file-groups",
	CachedReads:       "cached-reads",
	DirectoriesAhead:  "directories-ahead",
	PackedDirectories: "packed-directories",
	RuleIndex:         "rule-index",
	HugeBuffers:       "huge-buffers",
	HugeHeap:          "huge-heap",
	LeastHeap:         "least-heap",

	// Of matching:
	PayAsYouGo:       "pay-as-you-go",
	EvictionPrice:    "eviction-price",
	HandBack:         "hand-back",
	Throttle:         "throttle",
	Prefilter:        "prefilter",
	ASCIIFactors:     "ascii-factors",
	SecondFactors:    "second-factors",
	Guards:           "guards",
	FilterTuning:     "filter-tuning",
	SparseSkip:       "sparse-skip",
	ExactBatches:     "exact-batches",
	ExactLines:       "exact-lines",
	QuickAttempts:    "quick-attempts",
	AttemptBatches:   "attempt-batches",
	AttemptLoops:     "attempt-loops",
	MinimalDFA:       "minimal-dfa",
	PairSteps:        "pair-steps",
	Lanes:            "lanes",
	Stripes:          "stripes",
	BitParallel:      "bit-parallel",
	Runs:             "runs",
	Backward:         "backward",
	GlanceBackward:   "glance-backward",
	TracedDFA:        "traced-dfa",
	AnchoredGroups:   "anchored-groups",
	ShortLiteral:     "short-literal",
	ShortDecide:      "short-decide",
	DecideAtOnce:     "decide-at-once",
	ShortFind:        "short-find",
	ShortGroups:      "short-groups",
	WideGroups:       "wide-groups",
	Loosening:        "loosening",
	DecideFirst:      "decide-first",
	ReaderDFA:        "reader-dfa",
	PendingLookahead: "pending-lookahead",
	Sweep:            "sweep",
	RankedCounts:     "ranked-counts",
	CoreSelects:      "core-selects",
	AnchoredAttempts: "anchored-attempts",
	Leap:             "leap",
	LineStarts:       "line-starts",
	MarkedCRLF:       "marked-crlf",
	Counters:         "counters",
	FixedKeep:        "fixed-keep",
	SplitReferences:  "split-references",
	Fields:           "fields",
	ListParts:        "list-parts",
	DottedWords:      "dotted-words",
	LineSet:          "line-set",
	SetGuides:        "set-guides",
	SetGroups:        "set-groups",
	SetSieve:         "set-sieve",
	SetDuplicates:    "set-duplicates",

	// Of sequences:
	Flanks:       "flanks",
	GappedSeeds:  "gapped-seeds",
	FetchTables:  "fetch-tables",
	WordBlocks:   "word-blocks",
	SeedMarks:    "seed-marks",
	Leaps:        "leaps",
	CircleScreen: "circle-screen",
	Barcodes:     "barcodes",
	LoneBarcodes: "lone-barcodes",
	CoreIndex:    "core-index",
	JoinedReads:  "joined-reads",
	BatchedReads: "batched-reads",
}
