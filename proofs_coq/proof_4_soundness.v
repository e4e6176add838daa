(** Section 4: the colors of the witnesses give a triangle partition. No cell is looked at. *)

From Coq Require Import Bool Lia List Permutation ZArith Znumtheory.
From Pinwheel Require Import counting statement proof_2_model proof_3_reduction.
Open Scope Z_scope.

(** Equation (1), for two periods whose gcd is n. *)
Lemma classes_meet n a b r s :
  rel_prime a b -> (n | r - s) -> exists t, in_class r (n * a) t /\ in_class s (n * b) t.
Proof.
  intros coprime%Zgcd_1_rel_prime alike. apply intersection_test.
  now rewrite Z.gcd_mul_mono_l, coprime, Z.mul_1_r, Z.divide_abs_l.
Qed.

Section Colors.
  Variables (n : nat) (Ts : list triple) (M : marking) (r : name -> Z).
  Hypotheses (valid : sparse n Ts) (good : good_marking Ts M).
  Hypothesis disjoint : apart (names n M) (period_of n M) r.

  Definition color (v : vertex) : nat := Z.to_nat (r (v, 0) mod Z.of_nat n).

  Lemma color_bound v : 0 <= r (v, 0) mod Z.of_nat n < Z.of_nat n.
  Proof. now apply Z.mod_pos_bound, (n_positive n Ts). Qed.

  Lemma same_color u v : color u = color v <-> (Z.of_nat n | r (u, 0) - r (v, 0)).
  Proof.
    pose proof (color_bound u). pose proof (color_bound v).
    rewrite (in_class_mod (r (v, 0)) (Z.of_nat n) (r (u, 0))) by lia. unfold color. lia.
  Qed.

  Lemma one_color_shares_a_triangle p i q j :
    (i < n)%nat -> (j < n)%nat -> color (p, i) = color (q, j) ->
    (p, i) = (q, j) \/ exists T, In T Ts /\ corner T p = i /\ corner T q = j.
  Proof.
    intros Hi Hj E.
    destruct (find (fun T => holds (p, i) T && holds (q, j) T) Ts) as [T|] eqn:F.
    { apply find_some in F as [? [?%holds_iff ?%holds_iff]%andb_true_iff]. eauto. }
    destruct (classes_meet (Z.of_nat n) (marker_product M (p, i)) (marker_product M (q, j))
                (r (p, i, 0)) (r (q, j, 0))) as (t & first & second).
    - apply (coprime_products Ts M good). intros T H%(find_none _ _ F) Hu Hv.
      now rewrite Hu, Hv in H.
    - now apply same_color.
    - left. enough ((p, i, 0) = (q, j, 0)) by congruence.
      apply disjoint with t; trivial; apply in_names; rewrite in_vertices; auto.
  Qed.

  (** Lemma 4.1. *)
  Lemma color_injective p i j : (i < n -> j < n -> color (p, i) = color (p, j) -> i = j)%nat.
  Proof. intros Hi Hj [E|(T & _ & ? & ?)]%one_color_shares_a_triangle; congruence. Qed.

  Lemma color_surjective p v : exists i, (i < n)%nat /\ color (p, i) = color v.
  Proof.
    assert (bound : forall u, (color u < n)%nat).
    { intros u. pose proof (color_bound u). unfold color. lia. }
    apply (pigeonhole (fun i => color (p, i))); auto. apply color_injective.
  Qed.

  (** What Lemma 4.2 concludes. *)
  Definition colors_are_triples := forall x y z, (x < n)%nat -> (y < n)%nat -> (z < n)%nat ->
    color (PX, x) = color (PY, y) -> color (PX, x) = color (PZ, z) -> In (x, y, z) Ts.

  Definition one_colored T :=
    forallb (fun p => color (p, corner T p) =? color (PX, corner T PX))%nat parts.

  Lemma one_colored_iff T :
    one_colored T = true <-> forall p q, color (p, corner T p) = color (q, corner T q).
  Proof.
    unfold one_colored. rewrite forallb_forall. setoid_rewrite Nat.eqb_eq. split; [|auto].
    intros H p q. now rewrite (H p), (H q) by apply in_parts.
  Qed.

  Lemma colors_cover : colors_are_triples -> has_exact_cover n Ts.
  Proof.
    intros color_triangle. exists (filter one_colored Ts). split; [apply incl_filter|].
    intros [p i] Hi%in_vertices.
    destruct (color_surjective PX (p, i)) as (x & Hx & Ex),
      (color_surjective PY (p, i)) as (y & Hy & Ey), (color_surjective PZ (p, i)) as (z & Hz & Ez).
    exists (x, y, z). split; [split|].
    - apply filter_In. split; [apply color_triangle; congruence|].
      apply one_colored_iff. intros [] []; cbn; congruence.
    - apply holds_iff, (color_injective p); trivial; now destruct p.
    - intros T [[HT alike]%filter_In <-%holds_iff]. rewrite one_colored_iff in alike.
      rewrite (alike p PX) in Ex. rewrite (alike p PY) in Ey. rewrite (alike p PZ) in Ez.
      apply color_injective in Ex, Ey, Ez; trivial; try now apply valid.
      destruct T as [[? ?] ?]. now subst.
  Qed.
End Colors.

Lemma sound n Ts M : sparse n Ts -> good_marking Ts M ->
  (forall r, apart (names n M) (period_of n M) r -> colors_are_triples n Ts r) ->
  feasible (periods n M) -> has_exact_cover n Ts.
Proof.
  intros valid good triples [r disjoint]%(feasible_iff_apart n Ts); eauto using colors_cover.
Qed.

(** Lemma 4.2, the one step that needs a graph. *)
Lemma color_triangle G M r : valid_graph G -> good_marking (triangles G) M ->
  apart (names (size G) M) (period_of (size G) M) r -> colors_are_triples (size G) (triangles G) r.
Proof.
  intros valid%triangles_sparse good disjoint x y z Hx Hy Hz xy xz.
  pose proof (one_color_shares_a_triangle _ _ _ _ valid good disjoint) as shared.
  pose proof (eq_trans (eq_sym xy) xz) as yz. apply in_triangles. split; [easy|].
  apply shared in xy as [[=]|([[? ?] ?] & ?%in_triangles & <- & <-)]; [|assumption..].
  apply shared in xz as [[=]|([[? ?] ?] & ?%in_triangles & E & <-)], yz
    as [[=]|([[? ?] ?] & ?%in_triangles & E' & E'')]; try assumption.
  cbn [corner] in *. subst. tauto.
Qed.

Theorem soundness : Claim.soundness.
Proof.
  intros G valid. apply sound; eauto using triangles_sparse, mark_is_good, color_triangle.
Qed.
