(** The paper's definitions and what is proved of them. This is all that a referee must read: it
    rests on the standard library alone, and each statement has a proof of the same name. *)

From Coq Require Import Bool List Permutation QArith_base ZArith Znumtheory.
Import ListNotations.
Open Scope Z_scope.

Definition count {X} (l : list X) : Z := Z.of_nat (length l).
Fixpoint sum {X} (f : X -> Z) (l : list X) : Z :=
  match l with [] => 0 | x :: rest => f x + sum f rest end.

(** * Section 2: pinwheel packing. Tasks are the positions 0, ..., k - 1 of a list of periods. *)

Definition instance (A : list Z) := A <> [] /\ forall a, In a A -> 0 < a.
Definition task (A : list Z) (i : nat) := (i < length A)%nat.
Definition period (A : list Z) (i : nat) := nth i A 0.

(** Definition 2.1. Time runs over all of Z. *)
Definition schedules A (sigma : Z -> nat) :=
  (forall t, task A (sigma t)) /\
  (forall i s, task A i -> exists t, s <= t < s + period A i /\ sigma t = i).
Definition feasible A := exists sigma, schedules A sigma.

Definition density A : Q := fold_right (fun a rest => / inject_Z a + rest)%Q 0%Q A.
Definition dense A := (density A == 1)%Q.

(** t lies in [r]_a. *)
Definition in_class (r a t : Z) := (a | t - r).
Definition disjoint_classes A (r : nat -> Z) :=
  (forall i, task A i -> 0 <= r i < period A i) /\
  (forall i j t, task A i -> task A j ->
     in_class (r i) (period A i) t -> in_class (r j) (period A j) t -> i = j).

(** The verifier of Section 2.2, given the periods and a residue for each. *)
Definition residue_of (rs : list Z) (i : nat) := nth i rs 0.
Definition meets r a s b := (r - s) mod Z.gcd a b =? 0.
Definition is_dense A := let P := fold_right Z.mul 1 A in sum (fun a => P / a) A =? P.
Definition accepts A rs :=
  let all := seq 0 (length A) in let r := residue_of rs in let a := period A in
  (length rs =? length A)%nat && forallb (fun i => (0 <=? r i) && (r i <? a i)) all && is_dense A &&
  forallb (fun i => forallb (fun j =>
    (i =? j)%nat || negb (meets (r i) (a i) (r j) (a j))) all) all.

(** * Section 3.1: triangle partition. Each part numbers its vertices from 0. *)

Inductive part := PX | PY | PZ.
Definition parts := [PX; PY; PZ].
Definition rank (p : part) : nat := match p with PX => 0 | PY => 1 | PZ => 2 end.
Definition vertex : Set := part * nat.
Definition vertices (n : nat) : list vertex := list_prod parts (seq 0 n).
Definition same (u v : vertex) := (rank (fst u) =? rank (fst v))%nat && (snd u =? snd v)%nat.

(** A triple has a vertex of each part. It serves for triangles and for 3DM. *)
Definition triple : Set := nat * nat * nat.
Definition corner (T : triple) (p : part) : nat :=
  let '(x, y, z) := T in match p with PX => x | PY => y | PZ => z end.
Definition holds (v : vertex) (T : triple) := (corner T (fst v) =? snd v)%nat.
Definition occurrences v (Ts : list triple) := length (filter (holds v) Ts).

(** Some of the triples Ts cover each of the 3n vertices exactly once. *)
Definition has_exact_cover n (Ts : list triple) :=
  exists P, incl P Ts /\ forall v, In v (vertices n) -> exists! T, In T P /\ holds v T = true.

Record graph := { size : nat; edges : list (vertex * vertex) }.
Definition adjacent G u v :=
  existsb (fun '(a, b) => same a u && same b v || same a v && same b u) (edges G).
Definition degree G v := length (filter (adjacent G v) (vertices (size G))).

Definition triangles G : list triple :=
  let all := seq 0 (size G) in
  flat_map (fun x => flat_map (fun y => map (fun z => (x, y, z))
    (filter (fun z => adjacent G (PX, x) (PZ, z) && adjacent G (PY, y) (PZ, z)) all))
    (filter (fun y => adjacent G (PX, x) (PY, y)) all)) all.

(** Definition 3.1. *)
Definition valid_graph G := let V := vertices (size G) in
  (1 <= size G)%nat /\
  (forall u v, In (u, v) (edges G) -> In u V /\ In v V /\ fst u <> fst v) /\
  (forall v, In v V -> degree G v <= 6 /\ 1 <= occurrences v (triangles G) <= 3)%nat.
Definition has_partition G := has_exact_cover (size G) (triangles G).

(** * Section 3.2: the reduction *)

(** The search for primes need not be read: [successive_primes] below says what it finds. *)
Fixpoint no_divisor (tries : nat) (d p : Z) :=
  match tries with O => true | S k => if p mod d =? 0 then false else no_divisor k (d + 1) p end.
Definition is_prime p := (1 <? p) && no_divisor (Z.to_nat (Z.sqrt p - 1)) 2 p.
Fixpoint first_prime (depth : nat) (from : Z) : option Z :=
  match depth with
  | O => if is_prime from then Some from else None
  | S d => match first_prime d from with None => first_prime d (from + 2 ^ Z.of_nat d) | p => p end
  end.
Definition next_prime b :=
  match first_prime (Z.to_nat (Z.log2_up b * b)) (b + 1) with Some p => p | None => 0 end.

Definition marking := list (triple * Z).
Fixpoint mark_above (b : Z) (Ts : list triple) : marking :=
  match Ts with [] => [] | T :: rest => let p := next_prime b in (T, p) :: mark_above p rest end.
Definition mark (n : nat) := mark_above (Z.max 3 (Z.of_nat n)).

(** Equation (2). *)
Definition marker_product (M : marking) (v : vertex) : Z :=
  fold_right (fun '(T, p) m => if holds v T then p * m else m) 1 M.

(** Equation (3), as pairs of a period and a number of tasks, and then as the explicit list. *)
Definition block (n m : Z) := [(n * m, 1); (3 * n * m, m - 3)].
Definition blocks n M := flat_map (fun v => block (Z.of_nat n) (marker_product M v)) (vertices n).
Definition periods n M := flat_map (fun '(a, count) => repeat a (Z.to_nat count)) (blocks n M).
Definition A_of G : list Z := periods (size G) (mark (size G) (triangles G)).

(** * Section 6: sizes *)

(** The encoding of Section 2.1. *)
Definition unary (A : list Z) := flat_map (fun a => repeat true (Z.to_nat a) ++ [false]) A.

(** pi(N). *)
Definition prime_count (N : Z) :=
  count (filter (fun k => if prime_dec (Z.of_nat k) then true else false) (seq 1 (Z.to_nat N))).

Definition n_of G := Z.of_nat (size G).
Definition markers G := map snd (mark (size G) (triangles G)).
Definition m_of G v := marker_product (mark (size G) (triangles G)) v.

(** P, of order n log n, and 9 n^2 P^6, of order n^8 log^6 n. *)
Definition bit_length k := Z.log2 k + 1.
Definition marker_bound n := 6 * n * bit_length (6 * n).
Definition length_bound n := 9 * n ^ 2 * marker_bound n ^ 6.

(** * Appendix A. The sets R, B and Y are the three parts, and elements are vertices. *)

Record three_dm := { elements : nat; triples : list triple }.

(** Definition A.1, with q >= 1 added: for q = 0 the graph has no vertex, and is not valid. *)
Definition valid_3dm I :=
  (1 <= elements I)%nat /\ NoDup (triples I) /\
  (forall T p, In T (triples I) -> corner T p < elements I)%nat /\
  (forall e, In e (vertices (elements I)) -> 2 <= occurrences e (triples I) <= 3)%nat.
Definition q_of I := Z.of_nat (elements I).
Definition has_matching I := has_exact_cover (elements I) (triples I).

(** Triple j has a diamond for each part d, whose apex and middle vertices share one number. *)
Definition element I j d : nat := corner (nth j (triples I) (0, 0, 0)%nat) d.
Definition private I j d : nat := elements I + 3 * j + rank d.
Definition others d := match d with PX => (PY, PZ) | PY => (PX, PZ) | PZ => (PX, PY) end.
Definition apex I j d : vertex := (d, private I j d).

Definition diamond I j d : list (vertex * vertex) :=
  let e := (d, element I j d) in let a := apex I j d in
  let u := (fst (others d), private I j d) in let v := (snd (others d), private I j d) in
  [(u, v); (e, u); (e, v); (a, u); (a, v)].
Definition gadget I j := let a := apex I j in
  [(a PX, a PY); (a PX, a PZ); (a PY, a PZ)] ++ flat_map (diamond I j) parts.
Definition G_of I : graph := let s := length (triples I) in
  {| size := elements I + 3 * s; edges := flat_map (gadget I) (seq 0 s) |}.

(** * Not in the paper: the blocks straight from 3DM, with a marker from 5 on for each triple *)

Definition direct_marks I := mark_above 3 (triples I).
Definition D_of I : list Z := periods (elements I) (direct_marks I).

(** * The statements *)

Module Claim.
  (** Lemma 2.2. *)
  Definition dense_rigidity := forall A, instance A -> dense A ->
    (feasible A <-> exists r, disjoint_classes A r) /\
    (forall r, disjoint_classes A r ->
       forall t, exists i, task A i /\ in_class (r i) (period A i) t).

  (** Equation (1), and the density test of Section 2.1. *)
  Definition intersection_test := forall r a s b,
    (exists t, in_class r a t /\ in_class s b t) <-> (Z.gcd a b | r - s).
  Definition density_test := forall A, instance A -> is_dense A = true <-> dense A.

  (** Membership in NP, without the running time. The verifier accepts exactly the residues, each
      below its period, that schedule a dense instance, and only a yes-instance has such a list. *)
  Definition verifier := forall A rs, accepts A rs = true <->
    instance A /\ dense A /\ length rs = length A /\
    (forall i, task A i -> 0 <= residue_of rs i < period A i) /\
    exists sigma, schedules A sigma /\
      forall i t, task A i -> sigma t = i <-> in_class (residue_of rs i) (period A i) t.
  Definition certificates := forall A,
    instance A /\ dense A /\ feasible A <-> exists rs, accepts A rs = true.

  (** Section 3.2: every triangle is listed once, and each marker is the next prime. *)
  Definition triangle_list := forall G, NoDup (triangles G) /\ forall x y z,
    In (x, y, z) (triangles G) <->
    (x < size G /\ y < size G /\ z < size G)%nat /\ adjacent G (PX, x) (PY, y) = true /\
    adjacent G (PX, x) (PZ, z) = true /\ adjacent G (PY, y) (PZ, z) = true.
  Definition successive_primes := forall b, 1 < b ->
    prime (next_prime b) /\ b < next_prime b /\ forall p, prime p -> b < p -> next_prime b <= p.

  (** Propositions 3.3, 4.3 and 5.1. *)
  Definition exact_density := forall G, valid_graph G -> instance (A_of G) /\ dense (A_of G).
  Definition soundness := forall G, valid_graph G -> feasible (A_of G) -> has_partition G.
  Definition completeness := forall G, valid_graph G -> has_partition G -> feasible (A_of G).

  (** Section 6. Chebyshev's bound, pi(N) >= (N - 2) / log2 N, stands in for the one it cites. *)
  Definition chebyshev := forall N, 0 < N -> 2 ^ N <= 4 * N ^ prime_count N.
  Definition few_triangles := forall G, valid_graph G -> count (triangles G) <= 3 * n_of G.
  Definition prime_index := forall G, valid_graph G ->
    forall p, In p (markers G) -> prime_count p <= 6 * n_of G.

  (** Equation (7), and the bound on m_v. *)
  Definition prime_bound := forall G, valid_graph G ->
    (forall p, In p (markers G) -> p <= marker_bound (n_of G)) /\
    (forall v, In v (vertices (size G)) -> m_of G v <= marker_bound (n_of G) ^ 3).

  (** Equation (8), the largest period, and the length of the output. *)
  Definition task_count := forall G, valid_graph G ->
    count (A_of G) = sum (fun v => m_of G v - 2) (vertices (size G)) /\
    count (A_of G) <= 3 * n_of G * marker_bound (n_of G) ^ 3.
  Definition largest_period := forall G, valid_graph G ->
    let n := n_of G in let V := vertices (size G) in
    (forall v, In v V -> In (3 * n * m_of G v) (A_of G)) /\
    (forall a, In a (A_of G) ->
       exists v, In v V /\ a <= 3 * n * m_of G v <= 3 * n * marker_bound n ^ 3).
  Definition unary_length := forall G, valid_graph G ->
    let n := n_of G in let V := vertices (size G) in let m := m_of G in
    count (unary (A_of G)) = sum (fun v => m v - 2 + n * m v * (3 * m v - 8)) V /\
    count (unary (A_of G)) <= length_bound n.

  (** Theorem 3.2, without the running time. *)
  Definition gadget_graph_valid := forall I, valid_3dm I -> valid_graph (G_of I).
  Definition matching_iff_partition := forall I, valid_3dm I ->
    (has_matching I <-> has_partition (G_of I)).

  (** Theorem 1.1, without the sizes: A is a dense instance, and feasible exactly if [yes]. *)
  Definition decides (A : list Z) (yes : Prop) := instance A /\ dense A /\ (yes <-> feasible A).
  Definition partition_iff_feasible := forall G, valid_graph G ->
    decides (A_of G) (has_partition G).
  Definition matching_iff_feasible := forall I, valid_3dm I ->
    decides (A_of (G_of I)) (has_matching I).

  (** The "strongly": A(G_I) has the answer of I, and even in unary is polynomial in q. *)
  Definition strong_reduction := forall I, valid_3dm I -> let A := A_of (G_of I) in
    decides A (has_matching I) /\
    count (unary A) <= length_bound (10 * q_of I) <= (50 * q_of I) ^ 14.

  (** The paper leaves open the order of the tasks, and that of the triangles. Any will do. *)
  Definition any_task_order := forall A B yes, Permutation A B -> decides A yes -> decides B yes.
  Definition any_triangle_order := forall G Ts, valid_graph G -> Permutation Ts (triangles G) ->
    decides (periods (size G) (mark (size G) Ts)) (has_partition G).

  (** Beyond the paper: so will any distinct primes above 3, whether or not they exceed n. *)
  Definition any_distinct_primes := forall G M, valid_graph G ->
    Permutation (map fst M) (triangles G) -> NoDup (map snd M) ->
    (forall p, In p (map snd M) -> prime p /\ 3 < p) ->
    decides (periods (size G) M) (has_partition G).

  (** Beyond the paper: D(I) has the answer of I, and the bounds of Section 6 with q for n. *)
  Definition direct_reduction := forall I, valid_3dm I -> decides (D_of I) (has_matching I).
  Definition direct_size := forall I, valid_3dm I -> let q := q_of I in
    count (D_of I) <= 3 * q * marker_bound q ^ 3 /\
    (forall a, In a (D_of I) -> a <= 3 * q * marker_bound q ^ 3) /\
    count (unary (D_of I)) <= length_bound q <= (5 * q) ^ 14.

  (** None of this is vacuous: there are valid instances of either answer. *)
  Definition both_answers_occur :=
    (exists G, valid_graph G /\ feasible (A_of G)) /\
    (exists G, valid_graph G /\ ~ feasible (A_of G)) /\
    (exists I, valid_3dm I /\ feasible (A_of (G_of I))) /\
    (exists I, valid_3dm I /\ ~ feasible (A_of (G_of I))).
  Definition both_direct_answers_occur :=
    (exists I, valid_3dm I /\ feasible (D_of I)) /\ (exists I, valid_3dm I /\ ~ feasible (D_of I)).

  (** The verifier accepts a schedule, and refuses a collision and an instance that is not dense. *)
  Definition both_verdicts_occur := accepts [2; 4; 4] [0; 1; 3] = true /\
    accepts [2; 4; 4] [0; 1; 2] = false /\ accepts [2; 4] [0; 1] = false.

  (** The sizes are those of a real list: here that of examples/graph-no.json. *)
  Definition sizes_occur := exists G, valid_graph G /\ markers G = [5; 7; 11; 13] /\
    marker_bound (n_of G) = 48 /\ prime_count 48 = 15 /\
    count (A_of G) = 1574 /\ count (unary (A_of G)) = 5177082.
End Claim.
