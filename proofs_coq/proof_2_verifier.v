(** Section 2: the residues are a certificate, and gcds and one product check it. *)

From Coq Require Import Bool Lia List QArith_base Qfield ZArith Znumtheory.
From Pinwheel Require Import counting statement proof_2_model.
Open Scope Z_scope.

Lemma meets_iff r a s b :
  0 < a -> meets r a s b = true <-> exists t, in_class r a t /\ in_class s b t.
Proof.
  intros Ha. unfold meets. rewrite (intersection_test r a s b), Z.eqb_eq. apply Z.mod_divide.
  intros ?%Z.gcd_eq_0_l. lia.
Qed.

Theorem density_test : Claim.density_test.
Proof.
  intros A [_ positive]. unfold is_dense, dense. set (P := fold_right _ _ _).
  assert (0 < P /\ forall a, In a A -> (a | P)) as [HP divides] by now apply product_of_periods.
  rewrite Z.eqb_eq, <- inject_Z_injective, (density_scaled A P) by auto.
  rewrite <- (Qmult_inj_l (density A) 1 (inject_Z P)), Qmult_1_r by now apply inject_nonzero.
  reflexivity.
Qed.

Lemma accepts_disjoint A rs : accepts A rs = true <->
  instance A /\ dense A /\ length rs = length A /\ disjoint_classes A (residue_of rs).
Proof.
  unfold accepts. fold (tasks A). rewrite !andb_true_iff, Nat.eqb_eq, !forallb_forall.
  setoid_rewrite forallb_forall. setoid_rewrite in_tasks. split.
  - intros [[[listed below] full] apart].
    assert (range : forall i, task A i -> 0 <= residue_of rs i < period A i)
      by (intros i ?%below; lia).
    assert (valid : instance A).
    { split; [now intros ->|]. intros a (i & ?%range & <-)%(In_nth _ _ 0). fold (period A i). lia. }
    apply density_test in full; [|easy]. do 3 (split; [easy|]). split; [easy|].
    intros i j t Hi Hj Ci Cj. specialize (apart i Hi j Hj).
    rewrite (proj2 (meets_iff _ _ _ _ (period_positive A i valid Hi))) in apart by eauto.
    now apply orb_prop in apart as [?%Nat.eqb_eq|].
  - intros (valid & full%density_test & listed & range & apart); [|easy]. repeat split; trivial.
    + intros i ?%range. lia.
    + intros i Hi j Hj. destruct (meets _ _ _ _) eqn:E; [|apply orb_true_r].
      apply meets_iff in E as (t & ? & ?); [|now apply period_positive].
      now rewrite (apart i j t), Nat.eqb_refl.
Qed.

Theorem verifier : Claim.verifier.
Proof.
  intros A rs. rewrite accepts_disjoint. split.
  - intros (valid & full & listed & disjoint). do 3 (split; [easy|]).
    split; [apply disjoint | now apply classes_give_schedule].
  - intros (valid & full & listed & range & sigma & _ & owner). do 3 (split; [easy|]).
    split; [easy|]. intros i j t Hi Hj Ei%owner Ej%owner; congruence.
Qed.

Theorem certificates : Claim.certificates.
Proof.
  intros A. split.
  - intros (valid & full & [r [range apart]]%schedule_gives_classes); trivial.
    exists (map r (tasks A)).
    assert (listed : length (map r (tasks A)) = length A) by (rewrite map_length; apply seq_length).
    assert (alike : forall i, task A i -> residue_of (map r (tasks A)) i = r i).
    { intros i Hi. unfold residue_of. rewrite (nth_indep _ 0 (r O)), map_nth by now rewrite listed.
      unfold tasks. now rewrite seq_nth. }
    apply accepts_disjoint. do 3 (split; [easy|]).
    split; [intros i Hi | intros i j t Hi Hj]; rewrite !alike; eauto.
  - intros [rs (valid & full & _ & _ & sigma & served & _)%verifier].
    do 2 (split; [easy|]). now exists sigma.
Qed.

Theorem both_verdicts_occur : Claim.both_verdicts_occur.
Proof. now vm_compute. Qed.
