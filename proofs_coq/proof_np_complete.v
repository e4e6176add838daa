(** The whole chain from a formula, and the results on NP-completeness. *)

From Coq Require Import List ZArith.
From Pinwheel Require Import statement proof_7_appendix proof_9_theorem proof_direct.
From Pinwheel Require Import proof_formula_clauses proof_formula_rings computable.
From Pinwheel Require Import proof_time_model proof_time_reductions proof_time_verifiers.
Import ListNotations.
Open Scope Z_scope.

Lemma I_valid F : valid_3dm (I_of F).
Proof. apply formula_instance_valid. Qed.

Theorem satisfiable_iff_feasible : Claim.satisfiable_iff_feasible.
Proof.
  intros F. unfold Claim.decides. rewrite (satisfiable_iff_matching F).
  split; [apply matching_iff_feasible | apply direct_reduction]; apply I_valid.
Qed.

Lemma formula_to_graph_program : exists p,
  forall F, three_cnf F -> result p (formula_code F) = graph_code (G_of (I_of F)).
Proof.
  destruct formula_to_3dm_program as (p & _ & Hp), three_dm_to_graph_program as (q & _ & Hq).
  exists (Then p q). intros F short. cbn [result]. now rewrite Hp, Hq.
Qed.

Theorem formula_to_periods_program : Claim.formula_to_periods_program.
Proof.
  destruct formula_to_graph_program as (p & Hp), graph_to_periods_program as (q & _ & Hq).
  exists (Then p q). split; [apply every_program_is_polynomial|]. intros F short. cbn [result].
  rewrite Hp by easy. apply Hq, gadget_graph_valid, I_valid.
Qed.

Theorem bounded_3dm_np_complete : Claim.bounded_3dm_np_complete.
Proof.
  split; [|exact three_dm_verifier]. destruct formula_to_3dm_program as (p & fast & computes).
  exists p. split; [easy|]. intros F short. exists (I_of F). split; [auto|].
  pose proof (I_valid F). pose proof (satisfiable_iff_matching F). unfold bounded_3dm. tauto.
Qed.

Theorem triangle_partition_np_complete : Claim.triangle_partition_np_complete.
Proof.
  split; [|exact graph_verifier]. destruct formula_to_graph_program as (p & computes).
  exists p. split; [apply every_program_is_polynomial|]. intros F short.
  exists (G_of (I_of F)). split; [auto|].
  pose proof (gadget_graph_valid _ (I_valid F)). pose proof (matching_iff_partition _ (I_valid F)).
  pose proof (satisfiable_iff_matching F). unfold triangle_partition. tauto.
Qed.

Theorem main_theorem : Claim.main_theorem.
Proof.
  split; [|exact unary_verifier]. destruct formula_to_periods_program as (p & fast & computes).
  exists p. split; [easy|]. intros F short. exists (A_of (G_of (I_of F))). split; [auto|].
  destruct (satisfiable_iff_feasible F) as [(? & ? & ?) _]. unfold dense_pinwheel_packing. tauto.
Qed.

(** * The language of values *)

(** A value is the code of some periods exactly if the items of its items are all empty. This
    program lists whatever those hold. *)
Definition stray_items := For Input (For Second Second).

Lemma stray_items_spec v :
  items (result stray_items v) = flat_map (fun a => flat_map items (items a)) (items v).
Proof. reflexivity. Qed.

Lemma is_number_iff l : flat_map items l = [] <-> List l = statement.number (length l).
Proof.
  unfold statement.number. induction l as [|[[|? ?]] l IH]; [easy | | easy].
  cbn. rewrite IH. split; intros [= E]; now rewrite <- E.
Qed.

Lemma is_code_iff v : items (result stray_items v) = [] <-> exists A, v = periods_code A.
Proof.
  rewrite stray_items_spec. split.
  - destruct v as [l]. induction l as [|[a] l IH]; [now exists []|]. cbn [items flat_map].
    intros [->%is_number_iff [A [= ->]]%IH]%app_eq_nil. exists (Z.of_nat (length a) :: A).
    unfold periods_code, list_code. cbn [map]. now rewrite Nat2Z.id.
  - intros [A ->]. induction A as [|a A IH]; [easy|]. cbn in *. rewrite IH, app_nil_r.
    apply is_number_iff. now rewrite repeat_length.
Qed.

(** A verifier sees the code alone, so two inputs that have the same code have the same answer. *)
Lemma same_code_same_answer {X} (code : X -> value) yes x y :
  has_verifier code yes -> code x = code y -> yes x -> yes y.
Proof.
  intros (p & k & _ & verifies) same Hx. destruct (proj1 (verifies x) Hx) as (c & _ & accepted).
  apply (proj2 (verifies y) c). now rewrite <- same.
Qed.

Theorem language_np_complete : Claim.language_np_complete.
Proof.
  split.
  - destruct main_theorem as [(p & fast & reduces) verifiable]. exists p. split; [easy|].
    intros F (A & computed & answer)%reduces. exists (periods_code A). split; [easy|].
    rewrite answer. split; [now exists A|]. intros (B & same & yes).
    now apply (same_code_same_answer periods_code _ B).
  - destruct unary_verifier as (p & k & _ & verifies).
    set (guarded := If (Then (First Input) stray_items) Nil p).
    assert (verdict : forall v c, result guarded (List [v; c]) =
      match items (result stray_items v) with [] => result p (List [v; c]) | _ => List [] end)
      by reflexivity.
    exists guarded, k. split; [apply every_program_is_polynomial|]. intros v. split.
    + intros (A & -> & yes). destruct (proj1 (verifies A) yes) as (c & ?). exists c.
      rewrite verdict, (proj2 (is_code_iff _)); [easy | now exists A].
    + intros c. rewrite verdict. destruct (items _) eqn:none; [|discriminate].
      apply is_code_iff in none as [A ->]. intros accepted. exists A.
      split; [easy | exact (proj2 (verifies A) c accepted)].
Qed.

(** * Examples *)

Definition yes_formula : formula := [[1; 2; 3]; [-1; -2]; [-3]].
Definition no_formula : formula := [[1; 2]; [-1; 2]; [-2]].

Lemma yes_formula_spec : three_cnf yes_formula /\ satisfiable yes_formula.
Proof.
  split; [intros c [<-|[<-|[<-|[]]]]; cbn; auto|].
  exists (Z.eqb 1). unfold yes_formula. literals. unfold makes_true. cbn. tauto.
Qed.

Lemma no_formula_spec : three_cnf no_formula /\ ~ satisfiable no_formula.
Proof.
  split; [intros c [<-|[<-|[<-|[]]]]; cbn; auto|].
  intros [values holds]. unfold no_formula in holds. literals. unfold makes_true in holds.
  cbn in holds. intuition congruence.
Qed.

Theorem both_formula_answers_occur : Claim.both_formula_answers_occur.
Proof.
  assert (answer : forall F, satisfiable F <-> feasible (A_of (G_of (I_of F)))).
  { intros F. now destruct (satisfiable_iff_feasible F) as [(_ & _ & ?) _]. }
  destruct yes_formula_spec as [short_yes yes], no_formula_spec as [short_no no].
  split; (split; [assumption|]); (split; [assumption|]).
  - exact (proj1 (answer _) yes).
  - exact (fun H => no (proj2 (answer _) H)).
Qed.

Theorem constant_problems_are_not_complete : Claim.constant_problems_are_not_complete.
Proof.
  intros X code answer [(p & _ & reduces) _].
  destruct yes_formula_spec as [(_ & _ & ?)%reduces ?], no_formula_spec as [(_ & _ & ?)%reduces ?].
  tauto.
Qed.
