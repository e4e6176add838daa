"""What the paper claims, in an order in which every claim follows those that it rests on.

A label is the paper's own, with a suffix where one passage makes several claims. Properties and
proofs are tagged with these labels; the evidence for a claim is never written here.
"""

from functools import partial

from pinwheel.engine.labels import *  # noqa: F403 (users import CLAIMS and the rest from here)
from pinwheel.engine.labels import CHAIN, FROM_A_FORMULA, NP_COMPLETE, RINGS, THEOREM, enter

# fmt: off
_claim = partial(enter, section="Section 2: the model")
_instances = _claim("sec:model/instances", "Section 2.1", "instances",
    "An instance is a nonempty list of positive integers, each position a task of its own.")
_windows = _claim("sec:model/windows", "Definition 2.1", "windows",
    "The window checker accepts exactly the schedules that serve each task in every window.")
_claim("sec:model/density-bound", "Section 1", "density bound",
    "A feasible instance has density at most 1.", _windows)
_density_test = _claim("sec:model/density-test", "Section 2.1", "density test",
    "With P the product of the periods, the density is 1 exactly when the P/a_i add up to P.")
_encodings = _claim("sec:model/encodings", "Section 2.1", "encodings",
    "The encodings spell out the explicit list; the unary one has length k + sum of a_i.",
    _instances)
_crt = _claim("eq:crt-intersection", "Equation (1)", "intersection test",
    "[r]_a and [s]_b meet exactly when r and s agree modulo gcd(a, b).")
_rigidity = _claim("lem:rigidity", "Lemma 2.2", "dense rigidity",
    "A dense instance is feasible exactly when its tasks have disjoint residue classes.", _windows)
_claim("lem:rigidity/variants", "Section 1", "variants coincide",
    "At density 1, packing, covering and their exact forms have the same answer.", _rigidity)
_verifier = _claim("sec:model/verifier", "Section 2.2", "the verifier",
    "The verifier accepts exactly the residues whose classes are disjoint.", _crt, _density_test)
_claim("sec:model/verifier-as-in-coq", "Section 2.2", "verifier as in Coq",
    "With the density test, the verifier accepts the same residues as the one proved in Coq.",
    _verifier)
_claim("sec:model/verifier-of-cuts", "Section 2.2", "short certificates",
    "A recipe of cuts is accepted only if it unfolds into disjoint classes.", _verifier)

_claim = partial(enter, section="Section 3: the reduction")
_graphs = _claim("sec:source-reduction/graphs", "Definition 3.1", "valid graphs",
    "Valid means tripartite and balanced, degrees at most 6, each vertex in 1 to 3 triangles.")
_partitions = _claim("sec:source-reduction/partitions", "Definition 3.1", "partitions",
    "The checker accepts exactly the sets of triangles that cover each vertex once.", _graphs)
_claim("sec:source-reduction/solver", "Definition 3.1", "exact solver",
    "The solver that cross-checks use finds a partition, or a matching, exactly when there is one.",
    _partitions)
_triangles = _claim("sec:source-reduction/triangles", "Section 3.2", "triangle list",
    "The reduction lists every triangle of the graph once, and nothing else.", _graphs)
_few = _claim("sec:source-reduction/few-triangles", "Section 3.1", "few triangles",
    "There are at most 3n triangles.", _triangles)
_markers = _claim("sec:source-reduction/markers", "Section 3.2", "markers",
    "Each triangle has a marker of its own, a prime above 3.", _triangles)
_exceed = _claim("sec:source-reduction/markers-exceed-n", "Section 3.2", "markers exceed n",
    "The markers are the first primes above max(3, n).", _markers)
_products = _claim("eq:marker-product", "Equation (2)", "marker products",
    "m_v is the product of the markers of the triangles through v.", _markers)
_five = _claim("eq:marker-product/five", "Section 3.2", "at least five",
    "Every m_v is at least 5.", _products)
_block = _claim("eq:block", "Equation (3)", "block shape",
    "A(G) lists for each v one task of period n m_v and m_v - 3 of period 3n m_v.", _five)
_claim("eq:block/as-in-coq", "Section 3.2", "A(G) as in Coq",
    "A(G) has the periods of the list that the Coq theorem is about.", _block, _exceed)
_block_density = _claim("prop:density/block", "Proposition 3.3", "block density",
    "Each block has density 1/(3n).", _block)
_density = _claim("prop:density", "Proposition 3.3", "exact density",
    "A(G) has density exactly 1.", _block_density)

_claim = partial(enter, section="Section 4: soundness")
_claim("sec:soundness/coprime-to-n", "Section 4", "coprime to n",
    "gcd(n, m_v) = 1 for every v.", _exceed, _products)
_gcd = _claim("eq:marker-gcd", "Equation (4)", "marker gcd",
    "gcd(m_u, m_v) > 1 exactly when some triangle holds both u and v.", _products)
_colors = _claim("sec:soundness/colors", "Section 4", "colors",
    "Each vertex has a witness class of its own, and its color is that residue modulo n.", _block)
_bijection = _claim("lem:part-colors", "Lemma 4.1", "color bijection",
    "In every feasible schedule, each part uses each color once.", _gcd, _colors, _crt)
_color_triangle = _claim("lem:color-triangle", "Lemma 4.2", "a color is a triangle",
    "In every feasible schedule, the three vertices of one color form a triangle.", _bijection)
_soundness = _claim("prop:soundness", "Proposition 4.3", "soundness",
    "If A(G) is feasible, then G has a triangle partition.",
    _color_triangle, _rigidity, _density)

_claim = partial(enter, section="Section 5: completeness")
_separation = _claim("prop:completeness/separation", "Section 5", "separation",
    "Tasks in different triangles of the partition never meet.", _block, _crt)
_cancel = _claim("eq:cancel-outer-residue", "Equation (5)", "cancelling",
    "Within a triangle, global classes meet exactly when local classes do.", _block)
_labels = _claim("prop:completeness/labels", "Section 5", "labels",
    "The three vertices of a triangle get the labels 0, 1 and 2.")
_regions = _claim("prop:completeness/regions", "Section 5", "regions",
    "R_x, R_y and R_z have p points each and partition the 3 × p grid.", _labels, _markers)
_fibres = _claim("prop:completeness/fibres", "Section 5", "equal fibres",
    "pi_i repeats every 3p phases, and each point of the grid has m_i/p preimages.", _products)
_preimage = _claim("prop:completeness/preimage", "Section 5", "size of B_i",
    "B_i is the preimage of R_i and has m_i elements.", _regions, _fibres)
_split = _claim("eq:witness-split", "Equation (6)", "witness split",
    "The witness's local class is the disjoint union of the classes of W_i modulo 3m_i.",
    _labels, _five)
_inside = _claim("prop:completeness/witness-inside", "Section 5", "W_i within B_i",
    "W_i is a subset of B_i.", _preimage, _split)
_cells = _claim("prop:completeness/cell-phases", "Section 5", "cell phases",
    "The cells of i get the m_i - 3 phases of B_i outside W_i, one each.", _inside)
_cases = [
    _claim(f"prop:completeness/{suffix}", "Section 5", f"disjointness {i} of 5",
        f"Within a triangle, the local classes of {tasks} are disjoint.", _cells, _crt)
    for i, (suffix, tasks) in enumerate([
        ("cell-cell", "two cells of one block"),
        ("witness-cell", "a witness and its own cells"),
        ("witness-witness", "two witnesses"),
        ("witness-other-cell", "a witness and the cells of another block"),
        ("cell-other-cell", "cells of two blocks"),
    ], start=1)
]
_completeness = _claim("prop:completeness", "Proposition 5.1", "completeness",
    "If G has a triangle partition, then A(G) is feasible.",
    _separation, _cancel, *_cases, _density, _rigidity)

_claim = partial(enter, section="Section 6: size")
_index = _claim("sec:size/prime-index", "Section 6", "prime index",
    "Every marker is among the first 6n primes.", _markers, _few)
_prime_bound = _claim("eq:prime-bound", "Equation (7)", "prime bound",
    "Markers are O(n log n): at most P = 6n times the bit length of 6n.", _index)
_tasks = _claim("eq:task-bound", "Equation (8)", "task count",
    "A(G) has the sum of m_v - 2 tasks, at most 3n P^3.", _prime_bound, _block)
_largest = _claim("sec:size/largest-period", "Section 6", "largest period",
    "The largest period is 3n times the largest m_v, at most 3n P^3.", _prime_bound, _block)
_unary = _claim("sec:size/unary-length", "Section 6", "unary length",
    "The unary length is the sum of m_v - 2 + n m_v (3m_v - 8), at most 9n^2 P^6.",
    _tasks, _largest, _encodings)

_claim = partial(enter, section="Appendix A: gadgets")
_three_dm = _claim("def:3dm", "Definition A.1", "valid 3DM",
    "Valid means distinct triples over three equal sets, each element in 2 or 3 of them.")
_matchings = _claim("def:3dm/matchings", "Definition A.1", "matchings",
    "The checker accepts exactly the sets of triples that cover each element once.", _three_dm)
_valid = _claim("app:source/valid", "Appendix A", "validity",
    "G_I is a valid source graph.", _graphs, _three_dm)
_balance = _claim("app:source/balance", "Appendix A", "balance",
    "Each part holds its q elements, and one apex and two middle vertices per triple.", _valid)
_degrees = _claim("app:source/degrees", "Appendix A", "degrees",
    "Middle vertices have degree 3, apexes 4, and an element 2 occ(e).", _valid)
_counts = _claim("app:source/counts", "Appendix A", "counts",
    "G_I has 3q + 9|S| vertices and 18|S| edges.", _valid)
_listed = _claim("app:source/triangles", "Appendix A", "all triangles",
    "The triangles are the two of each diamond and the central one of each gadget.", _valid)
_claim("app:source/as-in-coq", "Appendix A", "G_I as in Coq",
    "G_I is, edge for edge, the graph that the Coq theorem is about.", _listed, _counts)
_claim("app:source/triangles-per-vertex", "Appendix A", "triangles per vertex",
    "Middle vertices and apexes lie in 2 triangles, and an element in occ(e).", _listed)
_modes = _claim("app:source/modes", "Appendix A", "two modes",
    "A gadget is covered in the selected or the unselected mode, and no other way.", _listed)
_source = _claim("thm:source", "Appendix A", "matching iff partition",
    "I has a matching exactly when G_I has a triangle partition.",
    _modes, _balance, _degrees, _counts, _partitions, _matchings)

_claim = partial(enter, section="Our link from 3-SAT")
_assignments = _claim("sat/assignments", "Our link", "assignments",
    "The checker accepts exactly the assignments that make a literal of every clause true.")
_three = _claim("sat/three-literals", "Our link", "three literals",
    "Splitting and filling give every clause three literals, and keep the formula's answer.")
_rings = _claim("sat/valid", "Our link", "valid instance",
    "From m such clauses comes a valid (2,3)-3DM instance with q = 14m and 33m triples.",
    _three, _three_dm)
_claim("sat/as-in-coq", "Our link", "instance as in Coq",
    "That instance is, triple for triple, the one that the Coq theorem is about.", _rings)
_claim(RINGS, "Our link", "formula iff matching",
    "A formula is satisfiable exactly when its 3DM instance has a matching.",
    _rings, _matchings, _assignments)

_claim = partial(enter, section="Running time")
_model = _claim("time/model", "Our model", "polynomial programs",
    "Every program of a small language runs in polynomial time, and none computes 2^n in unary.")
_quick = _claim("time/reduction", "Section 6", "reductions are quick",
    "Programs of that language compute each reduction, the last with its periods in unary.",
    _model, _prime_bound)
_checkable = _claim("time/verifier", "Section 2.2", "verifiers are quick",
    "Programs of that language check certificates, for the dense problem with unary periods.",
    _model, _rigidity)

_claim = partial(enter, section="The theorems")
_claim(THEOREM, "Section 6", "partition iff feasible",
    "G has a triangle partition exactly when A(G) is dense and feasible.",
    _soundness, _completeness)
_claim(CHAIN, "Section 6", "matching iff feasible",
    "I has a matching exactly when A(G_I) is dense and feasible.", THEOREM, _source)
_claim(FROM_A_FORMULA, "Our link", "formula iff feasible",
    "A formula is satisfiable exactly when its periods are dense and feasible.", CHAIN, RINGS)
_claim("thm:main/strong", "Section 6", "polynomial in unary",
    "A(G_I) has the answer of I, and its unary length is at most (50q)^14.", CHAIN, _unary)
_cook = _claim("cook-levin", "Cook and Levin", "3-SAT is NP-hard",
    "Every problem in NP reduces to 3-SAT in polynomial time.",
    literature="Cook 1971 and Levin 1973")
_hard = _claim("thm:bounded-3dm", "Theorem A.2", "3DM is NP-complete",
    "(2,3)-3DM is NP-complete.", _cook, RINGS, _quick, _checkable)
_graphs_are_hard = _claim("thm:source/np-complete", "Theorem 3.2", "partition NP-complete",
    "Triangle partition of sparse tripartite graphs is NP-complete.", _hard, _source)
_claim(NP_COMPLETE, "Theorem 1.1", "strongly NP-complete",
    "Dense pinwheel packing is NP-complete, even with its periods written in unary.",
    _graphs_are_hard, THEOREM, _unary, _verifier)
# fmt: on
