(** The definitions of statement.v again, fast enough to run beside the Python code. The originals
    scan every edge for every pair of vertices, where these look vertices up in a table. *)

From Coq Require Import Bool List ZArith.
From Pinwheel Require Import statement.
Import ListNotations.
Open Scope nat_scope.

(** * Tables from a vertex to a list *)

(** A binary trie of our own, since the library's takes longer to load than most cases to run. *)
Inductive trie {X} := Empty | Node (even : trie) (here : list X) (odd : trie).

Fixpoint get {X} (k : positive) table : list X :=
  match table with
  | Empty => []
  | Node even here odd => match k with xH => here | xO k => get k even | xI k => get k odd end
  end.
Fixpoint push {X} (k : positive) (x : X) table :=
  let '(even, here, odd) :=
    match table with Empty => (Empty, [], Empty) | Node even here odd => (even, here, odd) end in
  match k with
  | xH => Node even (x :: here) odd
  | xO k => Node (push k x even) here odd
  | xI k => Node even here (push k x odd)
  end.

Definition key (v : vertex) : positive :=
  let i := Pos.of_succ_nat (snd v) in match fst v with PX => i~0~0 | PY => i~0~1 | PZ => i~1~0 end.
Definition lookup {X} table v : list X := get (key v) table.
Definition index {X} : list (vertex * X) -> trie :=
  fold_right (fun '(v, x) => push (key v) x) Empty.

Definition by_corner {X} (tagged : list (triple * X)) :=
  index (flat_map (fun '(T, x) => map (fun p => ((p, corner T p), x)) parts) tagged).

(** * Graphs *)

Definition neighbors G := index (flat_map (fun '(u, v) => [(u, v); (v, u)]) (edges G)).

Fixpoint insert i sorted :=
  match sorted with
  | [] => [i]
  | k :: rest => match i ?= k with Lt => i :: sorted | Eq => sorted | Gt => k :: insert i rest end
  end.

(** The neighbors of v in part p, in order and without repeats. *)
Definition near n table v p :=
  let wanted (w : vertex) := (rank (fst w) =? rank p) && (snd w <? n) in
  fold_right insert [] (map snd (filter wanted (lookup table v))).

Definition triangles_of G : list triple :=
  let near := near (size G) (neighbors G) in
  flat_map (fun x => flat_map (fun y => map (fun z => (x, y, z))
    (filter (fun z => existsb (Nat.eqb z) (near (PY, y) PZ)) (near (PX, x) PZ)))
    (near (PX, x) PY)) (seq 0 (size G)).

Definition within low high k := (low <=? k) && (k <=? high).

Definition is_valid_graph G :=
  let n := size G in
  let near := near n (neighbors G) in
  let through := by_corner (map (fun T => (T, tt)) (triangles_of G)) in
  (1 <=? n) &&
  forallb (fun '((p, i), (q, j)) => (i <? n) && (j <? n) && negb (rank p =? rank q)) (edges G) &&
  forallb (fun v => (length (flat_map (near v) parts) <=? 6) &&
                    within 1 3 (length (lookup through v))) (vertices n).

Definition same_triple T U := forallb (fun p => corner T p =? corner U p) parts.

Definition is_valid_3dm I :=
  let q := elements I in
  let through := by_corner (map (fun T => (T, T)) (triples I)) in
  let listed_once T := length (filter (same_triple T) (lookup through (PX, corner T PX))) =? 1 in
  (1 <=? q) && forallb listed_once (triples I) &&
  forallb (fun T => forallb (fun p => corner T p <? q) parts) (triples I) &&
  forallb (fun e => within 2 3 (length (lookup through e))) (vertices q).

(** * The reduction *)

Open Scope Z_scope.

(** The next prime is nearly always within 2^10, and then the long search need not be set up. *)
Definition prime_after b :=
  match first_prime 10 (b + 1) with Some p => p | None => next_prime b end.

(** With [prime_after] in place of the argument, the termination check would unfold the search. *)
Fixpoint marks_by next b (Ts : list triple) : marking :=
  match Ts with [] => [] | T :: rest => let p := next b in (T, p) :: marks_by next p rest end.

Definition runs n Ts :=
  let z := Z.of_nat n in
  let markers := by_corner (marks_by prime_after (Z.max 3 z) Ts) in
  flat_map (fun v => block z (fold_right Z.mul 1 (lookup markers v))) (vertices n).

Module Agreement.
  Definition same_reduction :=
    (forall G, triangles_of G = triangles G) /\ forall n Ts, runs n Ts = blocks n (mark n Ts).
  Definition same_validity :=
    (forall G, is_valid_graph G = true <-> valid_graph G) /\
    (forall I, is_valid_3dm I = true <-> valid_3dm I).
End Agreement.
