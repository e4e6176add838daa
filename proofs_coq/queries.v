(** The questions that evaluation.py asks. They travel as machine integers, which Coq reads and
    prints ten times as fast as those of Z. No theorem depends on this file. *)

From Coq Require Import List ZArith.
From Coq Require Uint63.
From Coq Require Import PrimInt63.
From Pinwheel Require Import statement executable.
Import ListNotations.
Open Scope uint63_scope.

Definition read i := Z.to_nat (Uint63.to_Z i).
Definition write k := Uint63.of_Z (Z.of_nat k).
Definition read_triples := map (fun '(x, y, z) => (read x, read y, read z)).
Definition write_runs := map (fun '(a, count) => [Uint63.of_Z a; Uint63.of_Z count]).

(** Most of a case's time goes to reading and printing, so an edge is a single number. Its four
    digits in base 10,000 are the part and the position of one end, and those of the other. *)
Definition digits base k := (div k base, PrimInt63.mod k base).
Definition read_vertex k := let (p, i) := digits 10000 k in (nth (read p) parts PX, read i).
Definition read_edge k := let (u, v) := digits 100000000 k in (read_vertex u, read_vertex v).
Definition write_vertex (v : vertex) := add (mul (write (rank (fst v))) 10000) (write (snd v)).
Definition write_edge '(u, v) := add (mul (write_vertex u) 100000000) (write_vertex v).

Definition ask_graph n listed :=
  let G := {| size := read n; edges := map read_edge listed |} in
  let Ts := triangles_of G in
  (is_valid_graph G, map (fun T => map (fun p => write (corner T p)) parts) Ts,
   write_runs (runs (size G) Ts)).

Definition ask_order n Ts := write_runs (runs (read n) (read_triples Ts)).

Definition ask_3dm q Ts :=
  let I := {| elements := read q; triples := read_triples Ts |} in
  let G := G_of I in
  (is_valid_3dm I, write (size G), map write_edge (edges G)).

(** A literal travels as its sign and its variable. A triple comes back as three digits. *)
Definition read_literal '((is_positive, variable) : bool * int) :=
  if is_positive then Uint63.to_Z variable else Z.opp (Uint63.to_Z variable).
Definition write_triple '(x, y, z) :=
  add (mul (add (mul (write x) 10000) (write y)) 10000) (write z).

Definition ask_formula clauses :=
  let I := I_of (map (map read_literal) clauses) in
  (is_valid_3dm I, write (elements I), map write_triple (triples I)).

Definition ask_direct q Ts :=
  let I := {| elements := read q; triples := read_triples Ts |} in
  write_runs (blocks (elements I) (direct_marks I)).

Definition ask_bound n := Uint63.of_Z (marker_bound (Uint63.to_Z n)).

Set Printing Depth 1000000.
