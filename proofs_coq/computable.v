(** How to find a program for a function of Coq. [computable f] says that some program takes the
    code of x to the code of f x. The tactic [program] proves it by following the function's text,
    which may use pairs, [if], list comprehensions, and functions already shown to be computable. *)

From Coq Require Import Bool Lia List PeanoNat.
From Pinwheel Require Import statement.
Import ListNotations.
Open Scope nat_scope.

(** The codes of statement.v, chosen by type. *)
Class Code (X : Type) := code : X -> value.
#[global] Instance value_as_code : Code value := fun v => v.
#[global] Instance nat_as_code : Code nat := number.
#[global] Instance bool_as_code : Code bool := bool_code.
#[global] Instance list_as_code {X} (c : Code X) : Code (list X) := list_code c.
#[global] Instance pair_as_code {X Y} (c : Code X) (d : Code Y) : Code (X * Y) := pair_code c d.
#[global] Instance part_as_code : Code part := fun p => number (rank p).
#[global] Instance graph_as_code : Code graph := graph_code.
#[global] Instance three_dm_as_code : Code three_dm := three_dm_code.

Definition computable {X Y} {cX : Code X} {cY : Code Y} (f : X -> Y) :=
  exists p, forall x, result p (code x) = code (f x).
Definition computable2 {X Y Z} {cX : Code X} {cY : Code Y} {cZ : Code Z} (f : X -> Y -> Z) :=
  computable (fun e => f (fst e) (snd e)).
Definition computable3 {W X Y Z} {cW : Code W} {cX : Code X} {cY : Code Y} {cZ : Code Z}
  (f : W -> X -> Y -> Z) := computable (fun e => f (fst (fst e)) (snd (fst e)) (snd e)).

(** * One rule for each form that a function's text can take *)

Fixpoint constant (v : value) : program :=
  match v with List l => fold_right (fun item => Cons (constant item)) Nil l end.

Lemma constant_spec x : forall v, result (constant v) x = v.
Proof.
  fix outer 1. intros [l]. cbn [constant]. induction l as [|item l IH]; [reflexivity|].
  cbn [fold_right result]. rewrite IH, (outer item). reflexivity.
Qed.

Lemma as_number_number n : as_number (number n) = n.
Proof. apply repeat_length. Qed.

Definition Second := First (Drop (Cons Nil Nil) Input).

Section Rules.
  Context {E W X Y : Type} {cE : Code E} {cW : Code W} {cX : Code X} {cY : Code Y}.

  Lemma by_input : computable (fun e : E => e).
  Proof. now exists Input. Qed.

  Lemma by_constant (c : X) : computable (fun _ : E => c).
  Proof. exists (constant (code c)). intros e. apply constant_spec. Qed.

  Lemma by_call (f : X -> Y) (a : E -> X) :
    computable f -> computable a -> computable (fun e => f (a e)).
  Proof. intros [p Hp] [q Hq]. exists (Then q p). intros e. cbn [result]. now rewrite Hq, Hp. Qed.

  Lemma by_pair (a : E -> X) (b : E -> Y) :
    computable a -> computable b -> computable (fun e => (a e, b e)).
  Proof.
    intros [p Hp] [q Hq]. exists (Cons p (Cons q Nil)). intros e. cbn [result]. now rewrite Hp, Hq.
  Qed.

  Lemma by_if (test : E -> bool) (a b : E -> X) : computable test -> computable a -> computable b ->
    computable (fun e => if test e then a e else b e).
  Proof.
    intros [t Ht] [p Hp] [q Hq]. exists (If t p q). intros e. cbn [result].
    rewrite Ht, Hp, Hq. now destruct (test e).
  Qed.

  Lemma by_flat_map (f : E -> X -> list Y) (l : E -> list X) :
    computable2 f -> computable l -> computable (fun e => flat_map (f e) (l e)).
  Proof.
    intros [p Hp] [q Hq]. exists (For q p). intros e. cbn [result]. rewrite Hq.
    apply (f_equal List). cbn [items code list_as_code list_code].
    induction (l e) as [|x rest IH]; [easy|]. cbn [map flat_map]. rewrite IH, map_app. f_equal.
    exact (f_equal items (Hp (e, x))).
  Qed.

  Lemma by_equal (g f : X -> Y) : (forall x, f x = g x) -> computable g -> computable f.
  Proof. intros same [p Hp]. exists p. intros x. now rewrite same. Qed.

  Lemma fst_computable : computable (@fst X Y).
  Proof. now exists (First Input). Qed.

  Lemma snd_computable : computable (@snd X Y).
  Proof. now exists Second. Qed.

  Lemma cons_computable : computable2 (@cons X).
  Proof. now exists (Cons (First Input) Second). Qed.

  Lemma hd_computable : computable2 (@hd X).
  Proof. exists (If Second (First Second) (First Input)). now intros [d []]. Qed.

  Lemma length_computable : computable (@length X).
  Proof.
    exists (For Input (Cons Nil Nil)). intros l. apply (f_equal List).
    induction l; cbn in *; congruence.
  Qed.

  Lemma skipn_computable : computable2 (@skipn X).
  Proof.
    exists (Drop (First Input) Second). intros [n l]. apply (f_equal List).
    change (skipn (as_number (number n)) (map code l) = map code (skipn n l)).
    rewrite as_number_number. apply skipn_map.
  Qed.
End Rules.

Lemma range_computable : computable (seq 0).
Proof.
  exists (Range Input). intros n. cbn [result]. change (code n) with (number n).
  now rewrite as_number_number.
Qed.

Lemma succ_computable : computable S.
Proof. now exists (Cons Nil Input). Qed.

Lemma is_zero_computable : computable (Nat.eqb 0).
Proof. exists (If Input Nil (Cons Nil Nil)). now intros []. Qed.

Section Calls.
  Context {E W X Y Z : Type} {cE : Code E} {cW : Code W} {cX : Code X} {cY : Code Y} {cZ : Code Z}.

  Lemma by_call2 (f : X -> Y -> Z) (a : E -> X) (b : E -> Y) :
    computable2 f -> computable a -> computable b -> computable (fun e => f (a e) (b e)).
  Proof. intros Hf Ha Hb. exact (by_call _ _ Hf (by_pair a b Ha Hb)). Qed.

  Lemma by_call3 (f : W -> X -> Y -> Z) (a : E -> W) (b : E -> X) (c : E -> Y) :
    computable3 f -> computable a -> computable b -> computable c ->
    computable (fun e => f (a e) (b e) (c e)).
  Proof. intros Hf Ha Hb Hc. exact (by_call _ _ Hf (by_pair _ c (by_pair a b Ha Hb) Hc)). Qed.

  Lemma by_equal2 (g f : X -> Y -> Z) :
    (forall x y, f x y = g x y) -> computable2 g -> computable2 f.
  Proof. intros same. apply by_equal. intros. apply same. Qed.

  Lemma by_equal3 (g f : W -> X -> Y -> Z) :
    (forall w x y, f w x y = g w x y) -> computable3 g -> computable3 f.
  Proof. intros same. apply by_equal. intros. apply same. Qed.
End Calls.

(** * The tactic *)

(** The functions that are known to be computable. *)
Create HintDb programs discriminated.
#[global] Hint Constants Opaque : programs.
#[global] Hint Transparent vertex triple clause formula : programs.
#[global] Hint Resolve fst_computable snd_computable cons_computable hd_computable length_computable
  skipn_computable range_computable succ_computable is_zero_computable : programs.

Ltac known := solve [auto 1 with programs nocore].

(** The rules for [map] and its like are added below, once they are proved. *)
Ltac comprehension := fail.

Ltac program_step :=
  match goal with
  | |- computable2 _ => unfold computable2
  | |- computable3 _ => unfold computable3
  | |- computable (fun e => e) => apply by_input
  | |- computable (fun _ => ?c) => apply (by_constant c)
  | |- computable (fun e => (@?a e, @?b e)) => refine (by_pair a b _ _)
  | |- computable (fun e => if @?t e then @?a e else @?b e) => refine (by_if t a b _ _ _)
  | |- computable (fun e => flat_map (@?f e) (@?l e)) => refine (by_flat_map f l _ _)
  | |- _ => comprehension
  | |- computable (fun e => ?f (@?a e)) => refine (by_call f a _ _); [known|]
  | |- computable (fun e => ?f (@?a e) (@?b e)) => refine (by_call2 f a b _ _ _); [known|..]
  | |- computable (fun e => ?f (@?a e) (@?b e) (@?c e)) =>
      refine (by_call3 f a b c _ _ _ _); [known|..]
  end.
Ltac program := repeat (cbv beta zeta; program_step).

(** Proves a function computable by the text of [other], and leaves to show that they are equal. *)
Tactic Notation "same_as" uconstr(other) :=
  lazymatch goal with
  | |- computable _ => refine (by_equal other _ _ _)
  | |- computable2 _ => refine (by_equal2 other _ _ _)
  | |- computable3 _ => refine (by_equal3 other _ _ _)
  end; [cbv beta | program].

(** * Comprehensions *)

Section Comprehensions.
  Context {E X Y : Type} {cE : Code E} {cX : Code X} {cY : Code Y}.
  Variable l : E -> list X.
  Hypothesis source : computable l.

  Lemma by_map (f : E -> X -> Y) : computable2 f -> computable (fun e => map (f e) (l e)).
  Proof.
    intros Hf. same_as (fun e => flat_map (fun x => [f e x]) (l e)).
    intros e. induction (l e); cbn; congruence.
  Qed.

  Variable test : E -> X -> bool.
  Hypothesis tested : computable2 test.

  Lemma by_filter : computable (fun e => filter (test e) (l e)).
  Proof.
    same_as (fun e => flat_map (fun x => if test e x then [x] else []) (l e)).
    intros e. induction (l e) as [|x rest IH]; [easy|]. cbn. rewrite IH. now destruct (test e x).
  Qed.

  Lemma by_existsb : computable (fun e => existsb (test e) (l e)).
  Proof.
    same_as (fun e => hd false (flat_map (fun x => if test e x then [true] else []) (l e))).
    intros e. induction (l e) as [|x rest IH]; [easy|]. cbn. rewrite IH. now destruct (test e x).
  Qed.

  Lemma by_forallb : computable (fun e => forallb (test e) (l e)).
  Proof.
    same_as (fun e => hd true (flat_map (fun x => if test e x then [] else [false]) (l e))).
    intros e. induction (l e) as [|x rest IH]; [easy|]. cbn. rewrite IH. now destruct (test e x).
  Qed.
End Comprehensions.

Ltac comprehension ::=
  lazymatch goal with
  | |- computable (fun e => map (@?f e) (@?l e)) => refine (by_map l _ f _)
  | |- computable (fun e => filter (@?f e) (@?l e)) => refine (by_filter l _ f _)
  | |- computable (fun e => existsb (@?f e) (@?l e)) => refine (by_existsb l _ f _)
  | |- computable (fun e => forallb (@?f e) (@?l e)) => refine (by_forallb l _ f _)
  end.

(** * Truth values, lists and numbers *)

Lemma negb_computable : computable negb.
Proof. now same_as (fun a : bool => if a then false else true). Qed.
Lemma andb_computable : computable2 andb.
Proof. now same_as (fun a b : bool => if a then b else false). Qed.
Lemma orb_computable : computable2 orb.
Proof. now same_as (fun a b : bool => if a then true else b). Qed.

Lemma app_computable {X} {cX : Code X} : computable2 (@app X).
Proof.
  same_as (fun a b : list X => flat_map (fun l => l) [a; b]). intros. cbn. now rewrite app_nil_r.
Qed.

Lemma nth_computable {X} {cX : Code X} : computable3 (@nth X).
Proof.
  same_as (fun i l (d : X) => hd d (skipn i l)).
  intros i. induction i; intros [|x l] d; cbn; auto.
Qed.

Lemma repeat_computable {X} {cX : Code X} : computable2 (@repeat X).
Proof.
  same_as (fun (x : X) n => map (fun _ => x) (seq 0 n)).
  intros x n. generalize 0. induction n; intros; cbn; now f_equal.
Qed.
#[global] Hint Resolve negb_computable andb_computable orb_computable app_computable nth_computable
  repeat_computable : programs.

Lemma add_computable : computable2 Nat.add.
Proof.
  same_as (fun a b => length (seq 0 a ++ seq 0 b)). intros. now rewrite app_length, !seq_length.
Qed.

Lemma sub_computable : computable2 Nat.sub.
Proof.
  same_as (fun a b => length (skipn b (seq 0 a))). intros. now rewrite skipn_length, seq_length.
Qed.

Lemma sum_computable : computable list_sum.
Proof.
  same_as (fun l => length (flat_map (fun a => seq 0 a) l)).
  intros l. induction l as [|a l IH]; [easy|]. cbn [flat_map].
  now rewrite app_length, seq_length, <- IH.
Qed.
#[global] Hint Resolve add_computable sub_computable sum_computable : programs.

Lemma mul_computable : computable2 Nat.mul.
Proof.
  same_as (fun a b => list_sum (repeat b a)). intros a b. induction a; cbn; auto.
Qed.

Lemma leb_computable : computable2 Nat.leb.
Proof.
  same_as (fun a b => 0 =? a - b). intros a b.
  destruct (Nat.leb_spec a b), (Nat.eqb_spec 0 (a - b)); easy || lia.
Qed.

Lemma seq_computable : computable2 seq.
Proof.
  same_as (fun from n => map (fun i => from + i) (seq 0 n)). intros from n.
  induction n as [|n IH]; [easy|]. now rewrite !seq_S, map_app, IH.
Qed.
#[global] Hint Resolve mul_computable leb_computable seq_computable : programs.

Lemma ltb_computable : computable2 Nat.ltb.
Proof. now same_as (fun a b => S a <=? b). Qed.

Lemma eqb_computable : computable2 Nat.eqb.
Proof.
  same_as (fun a b => (a <=? b) && (b <=? a)). intros a. induction a; intros []; cbn; auto.
Qed.
#[global] Hint Resolve ltb_computable eqb_computable : programs.

(** * Vertices, triples, graphs and 3DM instances *)

Lemma rank_computable : computable rank.
Proof. now exists Input. Qed.
Lemma size_computable : computable size.
Proof. now exists (First Input). Qed.
Lemma edges_computable : computable edges.
Proof. now exists Second. Qed.
Lemma graph_computable : computable2 Build_graph.
Proof. now exists Input. Qed.
Lemma elements_computable : computable elements.
Proof. now exists (First Input). Qed.
Lemma triples_computable : computable triples.
Proof. now exists Second. Qed.
Lemma three_dm_computable : computable2 Build_three_dm.
Proof. now exists Input. Qed.
#[global] Hint Resolve rank_computable size_computable edges_computable graph_computable
  elements_computable triples_computable three_dm_computable : programs.

Lemma corner_computable : computable2 corner.
Proof.
  same_as (fun (T : triple) p => nth (rank p) [fst (fst T); snd (fst T); snd T] 0).
  now intros [[x y] z] [].
Qed.

Lemma same_computable : computable2 same.
Proof. unfold same. program. Qed.

Lemma vertices_computable : computable vertices.
Proof. now same_as (fun n => flat_map (fun p => map (fun i => (p, i)) (seq 0 n)) parts). Qed.
#[global] Hint Resolve corner_computable same_computable vertices_computable : programs.

Lemma holds_computable : computable2 holds.
Proof. unfold holds. program. Qed.

Lemma adjacent_computable : computable3 adjacent.
Proof.
  same_as (fun G u v => existsb (fun e : vertex * vertex =>
    same (fst e) u && same (snd e) v || same (fst e) v && same (snd e) u) (edges G)).
  intros G u v. unfold adjacent. induction (edges G) as [|[a b] l IH]; [easy|].
  cbn [existsb]. now rewrite IH.
Qed.
#[global] Hint Resolve holds_computable adjacent_computable : programs.

Lemma occurrences_computable : computable2 occurrences.
Proof. unfold occurrences. program. Qed.

Lemma triangles_computable : computable triangles.
Proof. unfold triangles. program. Qed.
#[global] Hint Resolve occurrences_computable triangles_computable : programs.
