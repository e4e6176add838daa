(** The whole chain from a formula, and the three results on NP-completeness. *)

From Coq Require Import List ZArith.
From Pinwheel Require Import statement proof_7_appendix proof_9_theorem proof_direct.
From Pinwheel Require Import proof_formula_clauses proof_formula_rings.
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
