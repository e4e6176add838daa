(** The questions that evaluation.py asks. They travel as machine integers, which Coq reads and
    prints ten times as fast as those of Z. No theorem depends on this file. *)

From Coq Require Import List ZArith.
From Coq Require Uint63.
From Coq Require Import PrimInt63.
From Pinwheel Require Import statement executable.
Import ListNotations.

Definition read i := Z.to_nat (Uint63.to_Z i).
Definition write k := Uint63.of_Z (Z.of_nat k).
Definition read_vertex p i : vertex := (nth (read p) parts PX, read i).
Definition write_vertex (v : vertex) := [write (rank (fst v)); write (snd v)].
Definition read_triples := map (fun '(x, y, z) => (read x, read y, read z)).
Definition write_runs := map (fun '(a, count) => [Uint63.of_Z a; Uint63.of_Z count]).

Definition ask_graph n listed :=
  let G := {| size := read n;
              edges := map (fun '(p, i, (q, j)) => (read_vertex p i, read_vertex q j)) listed |} in
  let Ts := triangles_of G in
  (is_valid_graph G, map (fun T => map (fun p => write (corner T p)) parts) Ts,
   write_runs (runs (size G) Ts)).

Definition ask_order n Ts := write_runs (runs (read n) (read_triples Ts)).

Definition ask_3dm q Ts :=
  let I := {| elements := read q; triples := read_triples Ts |} in
  let G := G_of I in
  (is_valid_3dm I, write (size G), map (fun '(u, v) => [write_vertex u; write_vertex v]) (edges G)).

Definition ask_direct q Ts :=
  let I := {| elements := read q; triples := read_triples Ts |} in
  write_runs (blocks (elements I) (direct_marks I)).

Definition ask_bound n := Uint63.of_Z (marker_bound (Uint63.to_Z n)).

Open Scope uint63_scope.
Set Printing Depth 1000000.
