(** Every program runs in polynomial time, by one induction on programs. *)

From Coq Require Import Lia List PeanoNat ZArith.
From Pinwheel Require Import statement.
Import ListNotations.
Open Scope nat_scope.

(** * Sizes *)

Lemma size_of_list l : value_size (List l) = 2 + list_sum (map value_size l).
Proof. reflexivity. Qed.

Lemma size_by_items v : value_size v = 2 + list_sum (map value_size (items v)).
Proof. now destruct v. Qed.

Lemma list_sum_cons a l : list_sum (a :: l) = a + list_sum l.
Proof. reflexivity. Qed.

Lemma size_of_number n : value_size (number n) = 2 + 2 * n.
Proof.
  unfold number. rewrite size_of_list. induction n; [easy|].
  cbn [repeat map]. rewrite list_sum_cons. change (value_size (List [])) with 2. lia.
Qed.

Lemma total_at_most {X} (f : X -> nat) bound l :
  (forall x, In x l -> f x <= bound) -> list_sum (map f l) <= length l * bound.
Proof.
  induction l as [|x l IH]; intros small; [easy|]. cbn [map length]. rewrite list_sum_cons.
  apply Nat.add_le_mono; auto using in_eq, in_cons.
Qed.

Lemma item_smaller v item : In item (items v) -> value_size item <= value_size v.
Proof.
  rewrite (size_by_items v). intros (l & k & ->)%in_split.
  rewrite map_app, list_sum_app. cbn [map]. rewrite list_sum_cons. lia.
Qed.

Lemma few_items v : as_number v <= value_size v.
Proof.
  rewrite size_by_items. unfold as_number. induction (items v) as [|item l IH]; [cbn; lia|].
  cbn [map length]. rewrite list_sum_cons, (size_by_items item). lia.
Qed.

(** * Functions that grow polynomially *)

Definition tame (f : nat -> nat) := exists k, forall n top, 2 <= top -> n <= top -> f n <= top ^ k.

Lemma tame_id : tame (fun n => n).
Proof. exists 1. intros. now rewrite Nat.pow_1_r. Qed.

Lemma tame_const c : tame (fun _ => c).
Proof. exists c. intros _ top ? _. now apply Nat.lt_le_incl, Nat.pow_gt_lin_r. Qed.

Lemma tame_mul f g : tame f -> tame g -> tame (fun n => f n * g n).
Proof.
  intros [j Hf] [k Hg]. exists (j + k). intros. rewrite Nat.pow_add_r. apply Nat.mul_le_mono; auto.
Qed.

Lemma tame_add f g : tame f -> tame g -> tame (fun n => f n + g n).
Proof.
  intros [j Hf] [k Hg]. exists (S (j + k)). intros n top two small.
  specialize (Hf n top two small). specialize (Hg n top two small).
  pose proof (Nat.pow_le_mono_r top j (j + k)). pose proof (Nat.pow_le_mono_r top k (j + k)).
  transitivity (2 * top ^ (j + k)); [lia | now apply Nat.mul_le_mono_r].
Qed.

Lemma tame_compose f g : tame f -> tame g -> tame (fun n => f (g n)).
Proof.
  intros [j Hf] [k Hg]. exists (S k * j). intros n top two small. rewrite Nat.pow_mul_r.
  pose proof (Nat.pow_nonzero top k). specialize (Hg n top two small).
  apply Hf; rewrite Nat.pow_succ_r'; nia.
Qed.

(** * The running time *)

Lemma result_is_paid_for p x : value_size (result p x) <= steps p x.
Proof. destruct p; cbn [steps]; lia. Qed.

(** A bound on the steps of p, for inputs of size at most n. *)
Fixpoint budget (p : program) (n : nat) : nat :=
  n + match p with
      | Input => n
      | Nil => 2
      | First a => 2 * budget a n
      | Range a => 2 + budget a n * (2 + 2 * budget a n) + budget a n
      | Cons a b | Drop a b => 2 * (budget a n + budget b n)
      | If a b c => 2 * (budget a n + budget b n + budget c n)
      | For l body => 2 + budget l n + 2 * (budget l n * budget body (2 + n + budget l n))
      | Then a b => budget a n + 2 * budget b (budget a n)
      end.

Lemma budget_tame p : tame (fun n => budget p n).
Proof.
  induction p; cbn [budget];
    repeat lazymatch goal with
    | |- tame (fun n => n) => apply tame_id
    | |- tame (fun _ => ?c) => apply tame_const
    | |- tame (fun n => @?f n + @?g n) => apply (tame_add f g)
    | |- tame (fun n => @?f n * @?g n) => apply (tame_mul f g)
    | |- tame (fun n => budget ?p (@?g n)) => apply (tame_compose (budget p) g); [assumption|]
    end.
Qed.

Lemma within_budget p : forall x n, value_size x <= n -> steps p x <= budget p n.
Proof.
  induction p as [| |a IHa b IHb|a IHa|a IHa b IHb|a IHa|a IHa b IHb c IHc|a IHa b IHb|a IHa b IHb];
    intros x n small; cbn [steps budget result];
    try (specialize (IHa x n small); pose proof (result_is_paid_for a x) as paid).
  - lia.
  - change (value_size (List [])) with 2. lia.
  - specialize (IHb x n small). pose proof (result_is_paid_for b x) as paid_b.
    rewrite size_by_items in paid_b. rewrite size_of_list. cbn [map]. rewrite list_sum_cons. lia.
  - enough (value_size (hd (List []) (items (result a x))) <= value_size (result a x)) by lia.
    destruct (result a x) as [[|item l]]; [easy | now apply item_smaller, in_eq].
  - specialize (IHb x n small). pose proof (result_is_paid_for b x) as paid_b.
    rewrite size_by_items, <- (firstn_skipn (as_number (result a x)) (items _)) in paid_b.
    rewrite map_app, list_sum_app in paid_b. rewrite size_of_list. lia.
  - pose proof (few_items (result a x)). rewrite size_of_list, map_map.
    set (output := list_sum _). enough (output <= budget a n * (2 + 2 * budget a n)) by lia.
    etransitivity; [apply total_at_most | apply Nat.mul_le_mono_r; rewrite seq_length; lia].
    intros i ?%in_seq. rewrite size_of_number. lia.
  - specialize (IHb x n small). specialize (IHc x n small).
    pose proof (result_is_paid_for b x). pose proof (result_is_paid_for c x).
    destruct (items _); lia.
  - set (rounds := list_sum (map _ (items (result a x)))).
    assert (rounds <= budget a n * budget b (2 + n + budget a n)).
    { etransitivity; [apply total_at_most | apply Nat.mul_le_mono_r].
      - intros item ?%item_smaller. apply IHb. rewrite size_of_list. cbn [map].
        rewrite !list_sum_cons. change (list_sum []) with 0. lia.
      - pose proof (few_items (result a x)). unfold as_number in *. lia. }
    rewrite size_of_list. set (output := list_sum _). enough (output <= rounds) by lia.
    unfold output, rounds. clear. induction (items (result a x)) as [|item l IH]; [easy|].
    cbn [flat_map map]. rewrite map_app, list_sum_app, list_sum_cons.
    pose proof (result_is_paid_for b (List [x; item])) as paid. rewrite size_by_items in paid. lia.
  - specialize (IHb (result a x) (budget a n)). pose proof (result_is_paid_for b (result a x)). lia.
Qed.

Theorem every_program_is_polynomial : Claim.every_program_is_polynomial.
Proof.
  intros p. destruct (budget_tame p) as [k bound]. exists k. intros x.
  rewrite (within_budget p x _ (le_n _)). apply bound; [rewrite size_by_items; lia | easy].
Qed.

Lemma results_are_small p : exists k, forall x, value_size (result p x) <= value_size x ^ k.
Proof.
  destruct (every_program_is_polynomial p) as [k bound]. exists k. intros x.
  now rewrite result_is_paid_for.
Qed.

(** * What the model cannot do, and what it can *)

(** For n = 4^i with i = 2k + 2, the input has size at most 2^(2i + 2), and (2i + 2) k <= n. *)
Theorem no_program_computes_powers : Claim.no_program_computes_powers.
Proof.
  intros p. destruct (results_are_small p) as [k bound].
  remember (2 * k + 2) as i. pose proof (Nat.pow_gt_lin_r 2 i (le_n 2)).
  remember (2 ^ i * 2 ^ i) as n. exists n. intros E.
  specialize (bound (number n)). rewrite E, !size_of_number in bound.
  assert (i * i < n) by (subst n; now apply Nat.mul_lt_mono).
  enough ((2 + 2 * n) ^ k <= 2 ^ n) by lia. transitivity ((2 ^ (2 + i + i)) ^ k).
  - apply Nat.pow_le_mono_l. rewrite !Nat.pow_add_r. change (2 ^ 2) with 4. lia.
  - rewrite <- Nat.pow_mul_r. apply Nat.pow_le_mono_r; [easy | subst i; lia].
Qed.

Theorem periods_code_is_unary : Claim.periods_code_is_unary.
Proof.
  intros A. unfold periods_code, list_code, unary, count. rewrite size_of_list.
  induction A as [|a A IH]; [easy|]. cbn [map flat_map].
  rewrite list_sum_cons, size_of_number, !app_length, repeat_length. cbn [length]. lia.
Qed.

Theorem squaring_example : Claim.squaring_example.
Proof. now vm_compute. Qed.
