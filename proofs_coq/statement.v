(** The definitions, and what is proved of them. This is all that a referee must read: it rests on
    the standard library alone, and each statement has a proof of the same name in another file.

    The file has three parts.
    - Part 1 defines the four problems and the reductions between them. They form the chain
      formula F -> 3DM instance [I_of F] -> graph [G_of I] -> periods [A_of G].
    - Part 2 defines programs and their running time.
    - Part 3, [Module Claim], holds the statements. Theorem 1.1 is [main_theorem].

    To judge [main_theorem] alone, or [language_np_complete], read what stands under these headings.
    - In Part 1: "Section 2: pinwheel packing" and "Formulas".
    - In Part 2: "The model of computation", "How instances are written as values" and
      "NP-completeness". Skip what they say of graphs and of 3DM.
    - In Part 3: "The results on NP-completeness".
    The reductions need not be read for this, since the theorem says only that some program reduces.

    Three things are not proved.
    - Cook and Levin's theorem, that 3-SAT is NP-hard, is cited.
    - It is taken for granted that a Turing machine can simulate the programs of Part 2, in time
      polynomial in their [steps].
    - For periods in binary, membership in NP is not timed. The verifier is proved correct for
      periods of any size ([verifier], [certificates]), but its time is bounded only in unary.

    Notation: [=?], [<?] and [<=?] are comparisons that give true or false. [(a | b)] says that a
    divides b. [seq 0 n] is the list 0, ..., n - 1. [nth i l d] is item i of l, counted from 0, and
    [hd d l] is the first item; both are d if there is no such item. [flat_map f l] joins the lists
    f x, for x in l. Numbers are integers ([Z]) unless they are marked [nat]. *)

From Coq Require Import Bool List Permutation QArith_base ZArith Znumtheory.
Import ListNotations.
Open Scope Z_scope.

(** * Part 1. The problems and the reductions *)

(** The length of a list, and the sum of f over it. *)
Definition count {X} (l : list X) : Z := Z.of_nat (length l).
Fixpoint sum {X} (f : X -> Z) (l : list X) : Z :=
  match l with [] => 0 | x :: rest => f x + sum f rest end.

(** ** Section 2: pinwheel packing. Tasks are the positions 0, ..., k - 1 of a list of periods. *)

Definition instance (A : list Z) := A <> [] /\ forall a, In a A -> 0 < a.
Definition task (A : list Z) (i : nat) := (i < length A)%nat.
Definition period (A : list Z) (i : nat) := nth i A 0.

(** Definition 2.1. Slot t goes to task [sigma t], and time runs over all of Z. *)
Definition schedules A (sigma : Z -> nat) :=
  (forall t, task A (sigma t)) /\
  (forall i s, task A i -> exists t, s <= t < s + period A i /\ sigma t = i).
Definition feasible A := exists sigma, schedules A sigma.

(** The sum of the 1 / a_i, as an exact fraction. *)
Definition density A : Q := fold_right (fun a rest => / inject_Z a + rest)%Q 0%Q A.
Definition dense A := (density A == 1)%Q.

(** ** Section 2.2: residue classes, and the verifier *)

(** t lies in the class of r modulo a. *)
Definition in_class (r a t : Z) := (a | t - r).

(** Each task i has the residue [r i], and no slot lies in the classes of two tasks. *)
Definition disjoint_classes A (r : nat -> Z) :=
  (forall i, task A i -> 0 <= r i < period A i) /\
  (forall i j t, task A i -> task A j ->
     in_class (r i) (period A i) t -> in_class (r j) (period A j) t -> i = j).

(** The verifier of Section 2.2, given the periods A and a list rs with a residue for each. It tests
    that each residue is below its period, that A is dense, and that no two classes meet. *)
Definition residue_of (rs : list Z) (i : nat) := nth i rs 0.
Definition meets r a s b := (r - s) mod Z.gcd a b =? 0.
Definition is_dense A := let P := fold_right Z.mul 1 A in sum (fun a => P / a) A =? P.
Definition accepts A rs :=
  let all := seq 0 (length A) in let r := residue_of rs in let a := period A in
  (length rs =? length A)%nat && forallb (fun i => (0 <=? r i) && (r i <? a i)) all && is_dense A &&
  forallb (fun i => forallb (fun j =>
    (i =? j)%nat || negb (meets (r i) (a i) (r j) (a j))) all) all.

(** ** Section 3.1: triangle partition. Each part numbers its vertices from 0. *)

Inductive part := PX | PY | PZ.
Definition parts := [PX; PY; PZ].
Definition rank (p : part) : nat := match p with PX => 0 | PY => 1 | PZ => 2 end.
Definition vertex : Set := part * nat.
Definition vertices (n : nat) : list vertex := list_prod parts (seq 0 n).
Definition same (u v : vertex) := (rank (fst u) =? rank (fst v))%nat && (snd u =? snd v)%nat.

(** A triple has a vertex of each part, its corner there. It serves for triangles and for 3DM.
    [holds v T] says that v is a corner of T, and [occurrences] counts the triples that hold v. *)
Definition triple : Set := nat * nat * nat.
Definition corner (T : triple) (p : part) : nat :=
  let '(x, y, z) := T in match p with PX => x | PY => y | PZ => z end.
Definition holds (v : vertex) (T : triple) := (corner T (fst v) =? snd v)%nat.
Definition occurrences v (Ts : list triple) := length (filter (holds v) Ts).

(** P lists some of the triples Ts, and these cover each of the 3n vertices exactly once. *)
Definition exact_cover n (Ts P : list triple) :=
  incl P Ts /\ forall v, In v (vertices n) -> exists! T, In T P /\ holds v T = true.
Definition has_exact_cover n Ts := exists P, exact_cover n Ts P.

(** [size] is the paper's n. The direction of an edge does not count, nor does a repeat. *)
Record graph := { size : nat; edges : list (vertex * vertex) }.
Definition adjacent G u v :=
  existsb (fun '(a, b) => same a u && same b v || same a v && same b u) (edges G).
Definition degree G v := length (filter (adjacent G v) (vertices (size G))).

(** The triangles, in order. [triangle_list] below says that this is what the list holds. *)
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

(** ** Section 3.2: the reduction *)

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

(** A marking pairs each triple with its marker. These are the successive primes above max(3, n). *)
Definition marking := list (triple * Z).
Fixpoint mark_above (b : Z) (Ts : list triple) : marking :=
  match Ts with [] => [] | T :: rest => let p := next_prime b in (T, p) :: mark_above p rest end.
Definition mark (n : nat) := mark_above (Z.max 3 (Z.of_nat n)).

(** Equation (2): the product of the markers of the triples that hold v. *)
Definition marker_product (M : marking) (v : vertex) : Z :=
  fold_right (fun '(T, p) m => if holds v T then p * m else m) 1 M.

(** Equation (3), as pairs of a period and a number of tasks, and then as the explicit list. *)
Definition block (n m : Z) := [(n * m, 1); (3 * n * m, m - 3)].
Definition blocks n M := flat_map (fun v => block (Z.of_nat n) (marker_product M v)) (vertices n).
Definition periods n M := flat_map (fun '(a, count) => repeat a (Z.to_nat count)) (blocks n M).
Definition A_of G : list Z := periods (size G) (mark (size G) (triangles G)).

(** The paper's n, the list of the p_T, and m_v. *)
Definition n_of G := Z.of_nat (size G).
Definition markers G := map snd (mark (size G) (triangles G)).
Definition m_of G v := marker_product (mark (size G) (triangles G)) v.

(** ** Section 4: colors *)

(** The witness of v is the first task of its block, and each earlier vertex u has m_u - 2 tasks.
    [witness_tasks] below says that this finds it. *)
Definition witness_of G (v : vertex) : nat :=
  let earlier := firstn (rank (fst v) * size G + snd v) (vertices (size G)) in
  Z.to_nat (sum (fun u => m_of G u - 2) earlier).

(** c(v), if each task i has the residue [r i]. *)
Definition color_of G (r : nat -> Z) v := r (witness_of G v) mod n_of G.

(** ** Section 6: sizes *)

(** The encoding of Section 2.1. *)
Definition unary (A : list Z) := flat_map (fun a => repeat true (Z.to_nat a) ++ [false]) A.

(** pi(N), the number of primes up to N. *)
Definition prime_count (N : Z) :=
  count (filter (fun k => if prime_dec (Z.of_nat k) then true else false) (seq 1 (Z.to_nat N))).

(** P, of order n log n, and 9 n^2 P^6, of order n^8 log^6 n. *)
Definition bit_length k := Z.log2 k + 1.
Definition marker_bound n := 6 * n * bit_length (6 * n).
Definition length_bound n := 9 * n ^ 2 * marker_bound n ^ 6.

(** ** Appendix A. The sets R, B and Y are the three parts, and elements are vertices. *)

(** [elements] is the paper's q, the size of each set. *)
Record three_dm := { elements : nat; triples : list triple }.

(** Definition A.1, with q >= 1 added: for q = 0 the graph has no vertex, and is not valid. *)
Definition valid_3dm I :=
  (1 <= elements I)%nat /\ NoDup (triples I) /\
  (forall T p, In T (triples I) -> corner T p < elements I)%nat /\
  (forall e, In e (vertices (elements I)) -> 2 <= occurrences e (triples I) <= 3)%nat.
Definition q_of I := Z.of_nat (elements I).
Definition is_matching I P := exact_cover (elements I) (triples I) P.
Definition has_matching I := has_exact_cover (elements I) (triples I).

(** The graph G_I. In each part the q elements come first. Triple j has a diamond for each part d.
    Its apex and its two middle vertices lie in different parts, and share the number [private]. *)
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

(** ** Not in the paper: the blocks straight from 3DM, with a marker from 5 on for each triple *)

Definition direct_marks I := mark_above 3 (triples I).
Definition D_of I : list Z := periods (elements I) (direct_marks I).

(** ** Formulas *)

(** A formula is a list of clauses, and a clause a list of literals. As in a DIMACS file, the
    literal 2 is variable 2, and -2 is its negation. (So 0 is the negation of a variable 0.) *)
Definition clause := list Z.
Definition formula := list clause.
Definition makes_true (values : Z -> bool) (l : Z) := values (Z.abs l) = (0 <? l).
Definition satisfies values (F : formula) :=
  forall c, In c F -> exists l, In l c /\ makes_true values l.
Definition satisfiable F := exists values, satisfies values F.
Definition three_cnf (F : formula) := forall c, In c F -> (length c <= 3)%nat.

(** ** Not in the paper: from formulas to (2,3)-3DM. The paper cites this link as Theorem A.2. *)

(** First every clause gets exactly three literals. A long clause becomes a chain, with the new
    variables y, y + 1, and so on: (1, 2, 3, 4) becomes (1, 2, y) and (-y, 3, 4). *)
Fixpoint chain (y first : Z) (rest : clause) : formula :=
  match rest with
  | second :: (_ :: _ :: _) as later => [first; second; y] :: chain (y + 1) (- y) later
  | _ => [first :: rest]
  end.
Fixpoint split_clauses (y : Z) (F : formula) : formula :=
  match F with
  | [] => []
  | [] :: others => [] :: split_clauses y others
  | (first :: rest) :: others =>
      let pieces := chain y first rest in pieces ++ split_clauses (y + count pieces - 1) others
  end.

(** A short clause repeats its last literal. The empty clause becomes a contradiction, and the
    empty formula a clause that is always true. *)
Definition fill_clause (c : clause) : formula :=
  match c with
  | [] => [[1; 1; 1]; [-1; -1; -1]]
  | [a] => [[a; a; a]]
  | [a; b] => [[a; b; b]]
  | _ => [c]
  end.
Definition last_variable (F : formula) := fold_right Z.max 0 (map Z.abs (concat F)).
Definition full_clauses (F : formula) : formula :=
  match F with
  | [] => [[1; -1; 1]]
  | _ => flat_map fill_clause (split_clauses (last_variable F + 1) F)
  end.

Open Scope nat_scope.

(** From here on C is a list of m full clauses. A place is one literal of one clause. The places
    are numbered from 0 to 3m - 1, so that place i lies in clause i / 3. *)
Definition places (C : formula) := seq 0 (3 * length C).
Definition literal_at (C : formula) i := nth i (concat C) 0%Z.

(** The places of one variable form a ring, in which the first follows the last. *)
Definition following C i :=
  let ring := filter (fun j => Z.abs (literal_at C j) =? Z.abs (literal_at C i))%Z (places C) in
  hd i (filter (fun j => i <? j) ring ++ ring).

(** Place i has a tip for false, a tip for true, and elements a_i and b_i. Clause j has elements
    s_j and t_j. They get the numbers below 14m, in the order tips, a, s, b, t. *)
Definition tip i (value : bool) := 2 * i + (if value then 1 else 0).
Definition a_at (C : formula) i := 6 * length C + i.
Definition s_at (C : formula) j := 9 * length C + j.
Definition b_at (C : formula) i := 10 * length C + i.
Definition t_at (C : formula) j := 13 * length C + j.

(** A matching takes [ring_triple] at place i if its variable has this value, which leaves the tip
    of that value free. It takes [clause_triple] if place i is the one that satisfies its clause. *)
Definition ring_triple C i (value : bool) : triple :=
  (tip i (negb value), a_at C (if value then i else following C i), b_at C i).
Definition clause_triple C i : triple :=
  (tip i (0 <? literal_at C i)%Z, s_at C (i / 3), t_at C (i / 3)).
Definition one_copy C :=
  flat_map (fun i => [ring_triple C i true; ring_triple C i false]) (places C) ++
  map (clause_triple C) (places C).

(** All this is built three times, with the three sets rotated from one copy to the next. So each
    set has every number once. The three copies of a tip form a spare triple. *)
Definition rotate (T : triple) : triple := (corner T PZ, corner T PX, corner T PY).
Definition three_copies Ts := Ts ++ map rotate Ts ++ map rotate (map rotate Ts).
Definition spare_triple (k : nat) : triple := (k, k, k).
Definition rings C : three_dm :=
  {| elements := 14 * length C;
     triples := three_copies (one_copy C) ++ map spare_triple (seq 0 (6 * length C)) |}.
Definition I_of F := rings (full_clauses F).

(** The assignment that is read from a matching P. A variable is true if, at one of its places, P
    takes the ring triple for true. Only copy 0 is read, which is the one that is not rotated. *)
Definition takes (P : list triple) (T : triple) :=
  existsb (fun U => forallb (fun p => corner U p =? corner T p) parts) P.
Definition assignment_of F P (variable : Z) : bool :=
  let C := full_clauses F in
  existsb (fun i => (Z.abs (literal_at C i) =? variable)%Z && takes P (ring_triple C i true))
    (places C).

(** * Part 2. Programs and their running time. The numbers in this part are [nat]. *)

(** ** The model of computation *)

(** A value is a list of values. Written out, it is a string of matching brackets, such as
    [[][[]]], and its size is the length of that string. So no size is below 2. *)
Inductive value := List (l : list value).
Definition items (v : value) := match v with List l => l end.
Fixpoint value_size (v : value) := match v with List l => 2 + list_sum (map value_size l) end.

(** Numbers are unary: n is a list of n empty lists. Any list counts as the number of its items. *)
Definition number n := List (repeat (List []) n).
Definition as_number v := length (items v).

(** A program takes one value, x, to one value. There is no recursion. The only loop is [For], and
    none of its rounds sees what another has computed. *)
Inductive program :=
  | Input                           (* x itself *)
  | Nil                             (* the empty list *)
  | Cons (a l : program)            (* the list l, with a put in front *)
  | First (l : program)             (* the first item of l, or the empty list if it has none *)
  | Drop (n l : program)            (* l without its first n items *)
  | Range (n : program)             (* the list of the numbers 0, ..., n - 1 *)
  | If (test yes no : program)      (* no if test is the empty list, and otherwise yes *)
  | For (l body : program)          (* body on the pair of x and each item of l; results joined *)
  | Then (first second : program).  (* second, on the result of first *)

Fixpoint result (p : program) (x : value) : value :=
  match p with
  | Input => x
  | Nil => List []
  | Cons a l => List (result a x :: items (result l x))
  | First l => hd (List []) (items (result l x))
  | Drop n l => List (skipn (as_number (result n x)) (items (result l x)))
  | Range n => List (map number (seq 0 (as_number (result n x))))
  | If test yes no => match items (result test x) with [] => result no x | _ => result yes x end
  | For l body =>
      List (flat_map (fun item => items (result body (List [x; item]))) (items (result l x)))
  | Then first second => result second (result first x)
  end.

(** The running time. Every instruction pays for the whole of its input and the whole of its
    result, each time that it runs, and then for its parts. So every intermediate value is paid for
    in full, and so is every look at the input, and the copy of x that each round of a loop gets.
    [If] pays for both of its branches, although it needs only one. That can only raise the count.

    That a Turing machine can do the same work in time polynomial in this count is taken for
    granted. No Turing machine is defined here. *)
Fixpoint steps (p : program) (x : value) : nat :=
  value_size x + value_size (result p x) +
  match p with
  | Input | Nil => 0
  | First a | Range a => steps a x
  | Cons a b | Drop a b => steps a x + steps b x
  | If test yes no => steps test x + steps yes x + steps no x
  | For l body =>
      steps l x + list_sum (map (fun item => steps body (List [x; item])) (items (result l x)))
  | Then first second => steps first x + steps second (result first x)
  end.

(** No constant factor is needed, since a size is at least 2. *)
Definition polynomial p := exists k, forall x, steps p x <= value_size x ^ k.

(** ** How instances are written as values *)

Definition bool_code (b : bool) := number (if b then 1 else 0).
Definition list_code {X} (code : X -> value) (l : list X) := List (map code l).
Definition pair_code {X Y} (left : X -> value) (right : Y -> value) (pair : X * Y) :=
  List [left (fst pair); right (snd pair)].

(** A literal is its sign, and the binary digits of its variable from the lowest on. *)
Fixpoint bits (k : positive) :=
  match k with xH => [true] | xO half => false :: bits half | xI half => true :: bits half end.
Definition variable_bits (l : Z) := match l with Z0 => [] | Zpos k | Zneg k => bits k end.
Definition literal_code l :=
  pair_code bool_code (list_code bool_code) ((0 <? l)%Z, variable_bits l).
Definition formula_code : formula -> value := list_code (list_code literal_code).

(** A 3DM instance is q and its triples, and a graph is n and its edges. All of these are unary. *)
Definition triple_code : triple -> value := pair_code (pair_code number number) number.
Definition three_dm_code I := pair_code number (list_code triple_code) (elements I, triples I).
Definition vertex_code : vertex -> value := pair_code (fun p => number (rank p)) number.
Definition graph_code G :=
  pair_code number (list_code (pair_code vertex_code vertex_code)) (size G, edges G).

(** Periods are unary, and each task is listed. A negative period is written as 0. *)
Definition periods_code : list Z -> value := list_code (fun a => number (Z.to_nat a)).

(** ** NP-completeness, given the theorem of Cook and Levin that 3-SAT is NP-hard

    A problem is given by [code], which writes an input as a value, and by [yes], which says of an
    input that the answer is yes.

    These definitions trust [code]. A code could give away the answer, or anything else that is hard
    to compute, so a statement is only as good as its code. They also say nothing of a value that is
    the code of no input. Neither gap arises if each value is its own code, as in
    [language_np_complete]. *)

(** One program turns every 3-CNF formula into an input that has the same answer. *)
Definition three_sat_reduces_to {X} (code : X -> value) (yes : X -> Prop) :=
  exists p, polynomial p /\ forall F, three_cnf F ->
    exists x, result p (formula_code F) = code x /\ (satisfiable F <-> yes x).

(** One program is given an input and a certificate. For a yes it accepts some certificate of
    polynomial size, and for a no it accepts no value at all. *)
Definition has_verifier {X} (code : X -> value) (yes : X -> Prop) :=
  exists p k, polynomial p /\ forall x,
    let accepted certificate := result p (List [code x; certificate]) = bool_code true in
    (yes x -> exists c, value_size c <= value_size (code x) ^ k /\ accepted c) /\
    (forall c, accepted c -> yes x).

Definition np_complete {X} (code : X -> value) (yes : X -> Prop) :=
  three_sat_reduces_to code yes /\ has_verifier code yes.

(** The paper's three problems. An input that is not valid is a no, so a verifier must notice. *)
Definition bounded_3dm I := valid_3dm I /\ has_matching I.
Definition triangle_partition G := valid_graph G /\ has_partition G.
Definition dense_pinwheel_packing A := instance A /\ dense A /\ feasible A.

Close Scope nat_scope.

(** * Part 3. The statements *)

Module Claim.
  (** ** The results on NP-completeness *)

  (** Theorem A.2: (2,3)-3DM is NP-complete. *)
  Definition bounded_3dm_np_complete := np_complete three_dm_code bounded_3dm.

  (** Theorem 3.2: sparse tripartite triangle partition is NP-complete. *)
  Definition triangle_partition_np_complete := np_complete graph_code triangle_partition.

  (** Theorem 1.1: dense pinwheel packing is NP-complete, even with its periods in unary. For
      periods in binary, membership in NP is proved correct ([certificates]) but is not timed. *)
  Definition main_theorem := np_complete periods_code dense_pinwheel_packing.

  (** Theorem 1.1 for a language, which is a set of values: the codes of the yes-instances. Here
      every value is an input, and the verifier must refuse one that is the code of no list. *)
  Definition language_np_complete :=
    np_complete (fun v : value => v)
      (fun v => exists A, v = periods_code A /\ dense_pinwheel_packing A).

  (** ** Section 2 *)

  (** Lemma 2.2: a dense instance is feasible exactly if it has disjoint classes. They cover Z. *)
  Definition dense_rigidity := forall A, instance A -> dense A ->
    (feasible A <-> exists r, disjoint_classes A r) /\
    (forall r, disjoint_classes A r ->
       forall t, exists i, task A i /\ in_class (r i) (period A i) t).

  (** Lemma 2.2 as Section 4 uses it: in every schedule, each task occupies one full class. *)
  Definition schedules_are_classes := forall A sigma, instance A -> dense A -> schedules A sigma ->
    exists r, disjoint_classes A r /\
      forall i t, task A i -> sigma t = i <-> in_class (r i) (period A i) t.

  (** Equation (1): two classes meet exactly if their residues agree modulo the gcd. *)
  Definition intersection_test := forall r a s b,
    (exists t, in_class r a t /\ in_class s b t) <-> (Z.gcd a b | r - s).

  (** Section 2.1: the test in integers decides whether the density is one. *)
  Definition density_test := forall A, instance A -> is_dense A = true <-> dense A.

  (** Section 2.2: the verifier accepts exactly the residues, each below its period, that schedule
      a dense instance. This holds for periods of any size, and says nothing of running time. *)
  Definition verifier := forall A rs, accepts A rs = true <->
    instance A /\ dense A /\ length rs = length A /\
    (forall i, task A i -> 0 <= residue_of rs i < period A i) /\
    exists sigma, schedules A sigma /\
      forall i t, task A i -> sigma t = i <-> in_class (residue_of rs i) (period A i) t.

  (** The yes-instances are those for which the verifier accepts some residues. *)
  Definition certificates := forall A,
    instance A /\ dense A /\ feasible A <-> exists rs, accepts A rs = true.

  (** ** Section 3 *)

  (** Every triangle is listed once, and nothing else is. *)
  Definition triangle_list := forall G, NoDup (triangles G) /\ forall x y z,
    In (x, y, z) (triangles G) <->
    (x < size G /\ y < size G /\ z < size G)%nat /\ adjacent G (PX, x) (PY, y) = true /\
    adjacent G (PX, x) (PZ, z) = true /\ adjacent G (PY, y) (PZ, z) = true.

  (** [next_prime b] is the least prime above b. *)
  Definition successive_primes := forall b, 1 < b ->
    prime (next_prime b) /\ b < next_prime b /\ forall p, prime p -> b < p -> next_prime b <= p.

  (** Proposition 3.3: A(G) is an instance of density one. *)
  Definition exact_density := forall G, valid_graph G -> instance (A_of G) /\ dense (A_of G).

  (** ** Section 4 *)

  (** Each vertex has a witness of its own: a task of A(G) whose period is n m_v. *)
  Definition witness_tasks := forall G v, valid_graph G -> In v (vertices (size G)) ->
    task (A_of G) (witness_of G v) /\ period (A_of G) (witness_of G v) = n_of G * m_of G v /\
    forall u, In u (vertices (size G)) -> witness_of G u = witness_of G v -> u = v.

  (** Equation (4): m_u and m_v share a factor exactly if some triangle holds both u and v. *)
  Definition marker_gcd := forall G u v,
    1 < Z.gcd (m_of G u) (m_of G v) <->
    exists T, In T (triangles G) /\ holds u T = true /\ holds v T = true.

  (** Lemma 4.1: in each part, exactly one vertex has each of the colors 0, ..., n - 1. *)
  Definition every_part_uses_every_color := forall G r,
    valid_graph G -> disjoint_classes (A_of G) r ->
    forall p t, 0 <= t < n_of G -> exists! i, (i < size G)%nat /\ color_of G r (p, i) = t.

  (** Lemma 4.2: the three vertices of one color form a triangle. *)
  Definition color_determines_triangle := forall G r,
    valid_graph G -> disjoint_classes (A_of G) r ->
    forall x y z t, (x < size G /\ y < size G /\ z < size G)%nat ->
      color_of G r (PX, x) = t -> color_of G r (PY, y) = t -> color_of G r (PZ, z) = t ->
      In (x, y, z) (triangles G).

  (** Proposition 4.3. *)
  Definition soundness := forall G, valid_graph G -> feasible (A_of G) -> has_partition G.

  (** ** Section 5 *)

  (** Equation (5). By Equation (1), two global classes of one color t then meet exactly if their
      local classes do, which is the second half. *)
  Definition cancel_outer_residue := forall n t alpha beta d e, 0 < n ->
    ((Z.gcd (n * d) (n * e) | (t + n * alpha) - (t + n * beta)) <-> (Z.gcd d e | alpha - beta)) /\
    ((exists s, in_class (t + n * alpha) (n * d) s /\ in_class (t + n * beta) (n * e) s) <->
     (exists s, in_class alpha d s /\ in_class beta e s)).

  (** Equation (6): the class of c modulo m is the union of those of c, c + m and c + 2m modulo 3m,
      and these three are disjoint. *)
  Definition witness_split := forall c m s, 0 < m ->
    let in_piece k := 0 <= k < 3 /\ in_class (c + k * m) (3 * m) s in
    (in_class c m s <-> exists k, in_piece k) /\ (forall j k, in_piece j -> in_piece k -> j = k).

  (** Proposition 5.1. *)
  Definition completeness := forall G, valid_graph G -> has_partition G -> feasible (A_of G).

  (** ** Section 6 *)

  (** Chebyshev's bound, pi(N) >= (N - 2) / log2 N, stands in for the one that the paper cites. *)
  Definition chebyshev := forall N, 0 < N -> 2 ^ N <= 4 * N ^ prime_count N.

  (** There are at most 3n triangles. *)
  Definition few_triangles := forall G, valid_graph G -> count (triangles G) <= 3 * n_of G.

  (** Each marker is among the first 6n primes. *)
  Definition prime_index := forall G, valid_graph G ->
    forall p, In p (markers G) -> prime_count p <= 6 * n_of G.

  (** Equation (7), and the bound on m_v. *)
  Definition prime_bound := forall G, valid_graph G ->
    (forall p, In p (markers G) -> p <= marker_bound (n_of G)) /\
    (forall v, In v (vertices (size G)) -> m_of G v <= marker_bound (n_of G) ^ 3).

  (** Equation (8): the number of tasks. *)
  Definition task_count := forall G, valid_graph G ->
    count (A_of G) = sum (fun v => m_of G v - 2) (vertices (size G)) /\
    count (A_of G) <= 3 * n_of G * marker_bound (n_of G) ^ 3.

  (** The largest period is 3n times the largest m_v. *)
  Definition largest_period := forall G, valid_graph G ->
    let n := n_of G in let V := vertices (size G) in
    (forall v, In v V -> In (3 * n * m_of G v) (A_of G)) /\
    (forall a, In a (A_of G) ->
       exists v, In v V /\ a <= 3 * n * m_of G v <= 3 * n * marker_bound n ^ 3).

  (** The length of A(G) in unary. *)
  Definition unary_length := forall G, valid_graph G ->
    let n := n_of G in let V := vertices (size G) in let m := m_of G in
    count (unary (A_of G)) = sum (fun v => m v - 2 + n * m v * (3 * m v - 8)) V /\
    count (unary (A_of G)) <= length_bound n.

  (** ** Appendix A *)

  (** G_I is a valid graph. *)
  Definition gadget_graph_valid := forall I, valid_3dm I -> valid_graph (G_of I).

  (** The equivalence behind Theorem 3.2. *)
  Definition matching_iff_partition := forall I, valid_3dm I ->
    (has_matching I <-> has_partition (G_of I)).

  (** ** From formulas to (2,3)-3DM. These hold for every formula, whatever its clauses' lengths. *)

  (** Splitting and filling give clauses of exactly three literals, and keep the answer. *)
  Definition three_literals := forall F,
    (forall c, In c (full_clauses F) -> length c = 3%nat) /\
    (satisfiable F <-> satisfiable (full_clauses F)).

  (** The instance is valid. With m full clauses it has q = 14m, and 33m triples. *)
  Definition formula_instance_valid := forall F, let m := count (full_clauses F) in
    valid_3dm (I_of F) /\ q_of (I_of F) = 14 * m /\ count (triples (I_of F)) = 33 * m.

  (** The equivalence behind Theorem A.2. *)
  Definition satisfiable_iff_matching := forall F, satisfiable F <-> has_matching (I_of F).

  (** The assignment that is read from any matching satisfies the formula. All the places of a
      variable give it the same value, so it does not matter which of them is read. *)
  Definition matching_gives_assignment := forall F P, is_matching (I_of F) P ->
    let C := full_clauses F in let values := assignment_of F P in
    satisfies values F /\
    forall i, In i (places C) ->
      (values (Z.abs (literal_at C i)) = true <-> In (ring_triple C i true) P).

  (** ** The links put together *)

  (** Not a theorem, but short for: A is a dense instance, and is feasible exactly if [yes]. *)
  Definition decides (A : list Z) (yes : Prop) := instance A /\ dense A /\ (yes <-> feasible A).

  (** The equivalence behind Theorem 1.1. *)
  Definition partition_iff_feasible := forall G, valid_graph G ->
    decides (A_of G) (has_partition G).

  (** The same, from a 3DM instance. *)
  Definition matching_iff_feasible := forall I, valid_3dm I ->
    decides (A_of (G_of I)) (has_matching I).

  (** The same, from a formula: by the paper's chain, and by the reduction without gadgets. *)
  Definition satisfiable_iff_feasible := forall F,
    decides (A_of (G_of (I_of F))) (satisfiable F) /\ decides (D_of (I_of F)) (satisfiable F).

  (** The "strongly": A(G_I) has the answer of I, and even in unary is polynomial in q. *)
  Definition strong_reduction := forall I, valid_3dm I -> let A := A_of (G_of I) in
    decides A (has_matching I) /\
    count (unary A) <= length_bound (10 * q_of I) <= (50 * q_of I) ^ 14.

  (** ** Running times *)

  (** Every program of the model runs in polynomial time. *)
  Definition every_program_is_polynomial := forall p, polynomial p.

  (** The model cannot do everything: no program computes 2^n in unary. *)
  Definition no_program_computes_powers := forall p,
    exists n, result p (number n) <> number (2 ^ n)%nat.

  (** The model's code of an instance is twice as long as the paper's unary encoding, plus 2. *)
  Definition periods_code_is_unary := forall A,
    Z.of_nat (value_size (periods_code A)) = 2 * count (unary A) + 2.

  (** A program computes the 3DM instance of each 3-CNF formula. *)
  Definition formula_to_3dm_program := exists p, polynomial p /\
    forall F, three_cnf F -> result p (formula_code F) = three_dm_code (I_of F).

  (** A program computes G_I. *)
  Definition three_dm_to_graph_program := exists p, polynomial p /\
    forall I, result p (three_dm_code I) = graph_code (G_of I).

  (** A program computes A(G), in unary. *)
  Definition graph_to_periods_program := exists p, polynomial p /\
    forall G, valid_graph G -> result p (graph_code G) = periods_code (A_of G).

  (** A program computes the whole chain, from a 3-CNF formula to periods in unary. *)
  Definition formula_to_periods_program := exists p, polynomial p /\
    forall F, three_cnf F -> result p (formula_code F) = periods_code (A_of (G_of (I_of F))).

  (** A program computes D(I), in unary. *)
  Definition direct_program := exists p, polynomial p /\
    forall I, valid_3dm I -> result p (three_dm_code I) = periods_code (D_of I).

  (** A program gives the verdict of [accepts], on periods and residues in unary. *)
  Definition verifier_program := exists p, polynomial p /\
    forall A rs, (forall r, In r rs -> 0 <= r) ->
      result p (List [periods_code A; periods_code rs]) = bool_code (accepts A rs).

  (** So the unary problem has a verifier, with certificates of polynomial size. *)
  Definition unary_verifier := has_verifier periods_code dense_pinwheel_packing.

  (** ** Beyond the paper *)

  (** The paper leaves open the order of the tasks. Any will do. *)
  Definition any_task_order := forall A B yes, Permutation A B -> decides A yes -> decides B yes.

  (** So will any order in which the triangles get their markers. *)
  Definition any_triangle_order := forall G Ts, valid_graph G -> Permutation Ts (triangles G) ->
    decides (periods (size G) (mark (size G) Ts)) (has_partition G).

  (** So will any distinct primes above 3 as markers, whether or not they exceed n. *)
  Definition any_distinct_primes := forall G M, valid_graph G ->
    Permutation (map fst M) (triangles G) -> NoDup (map snd M) ->
    (forall p, In p (map snd M) -> prime p /\ 3 < p) ->
    decides (periods (size G) M) (has_partition G).

  (** D(I) has the answer of I. *)
  Definition direct_reduction := forall I, valid_3dm I -> decides (D_of I) (has_matching I).

  (** D(I) is within the bounds of Section 6, with q for n. *)
  Definition direct_size := forall I, valid_3dm I -> let q := q_of I in
    count (D_of I) <= 3 * q * marker_bound q ^ 3 /\
    (forall a, In a (D_of I) -> a <= 3 * q * marker_bound q ^ 3) /\
    count (unary (D_of I)) <= length_bound q <= (5 * q) ^ 14.

  (** ** Examples, which show that the statements above are not vacuous *)

  (** There are valid graphs, and valid 3DM instances, of either answer. *)
  Definition both_answers_occur :=
    (exists G, valid_graph G /\ feasible (A_of G)) /\
    (exists G, valid_graph G /\ ~ feasible (A_of G)) /\
    (exists I, valid_3dm I /\ feasible (A_of (G_of I))) /\
    (exists I, valid_3dm I /\ ~ feasible (A_of (G_of I))).

  (** The same holds for the reduction without gadgets. *)
  Definition both_direct_answers_occur :=
    (exists I, valid_3dm I /\ feasible (D_of I)) /\ (exists I, valid_3dm I /\ ~ feasible (D_of I)).

  (** There are 3-CNF formulas of either answer, and their periods have that answer. *)
  Definition both_formula_answers_occur :=
    let yes := [[1; 2; 3]; [-1; -2]; [-3]] in let no := [[1; 2]; [-1; 2]; [-2]] in
    (three_cnf yes /\ satisfiable yes /\ feasible (A_of (G_of (I_of yes)))) /\
    (three_cnf no /\ ~ satisfiable no /\ ~ feasible (A_of (G_of (I_of no)))).

  (** The verifier accepts a schedule, and refuses a collision and an instance that is not dense. *)
  Definition both_verdicts_occur := accepts [2; 4; 4] [0; 1; 3] = true /\
    accepts [2; 4; 4] [0; 1; 2] = false /\ accepts [2; 4] [0; 1] = false.

  (** The sizes are those of a real list: here that of examples/graph-no.json. *)
  Definition sizes_occur := exists G, valid_graph G /\ markers G = [5; 7; 11; 13] /\
    marker_bound (n_of G) = 48 /\ prime_count 48 = 15 /\
    count (A_of G) = 1574 /\ count (unary (A_of G)) = 5177082.

  (** This program squares a number, by giving x again for each item of x. On 3 it takes 176
      steps. *)
  Definition squaring_example := let square := For Input (First Input) in
    result square (number 3) = number 9 /\ steps square (number 3) = 176%nat.

  (** Not every problem is NP-complete: one whose answer is always the same is not. *)
  Definition constant_problems_are_not_complete := forall X (code : X -> value) (answer : Prop),
    ~ np_complete code (fun _ => answer).
End Claim.
