(** Section 4: the colors of the witnesses give a triangle partition. No cell is looked at. *)

From Coq Require Import Bool Lia List Permutation ZArith Znumtheory.
From Pinwheel Require Import counting statement proof_2_model proof_3_reduction.
Open Scope Z_scope.

(** Equation (1), for two periods whose gcd is n. *)
Lemma classes_meet n a b r s :
  rel_prime a b -> (n | r - s) -> exists t, in_class r (n * a) t /\ in_class s (n * b) t.
Proof.
  intros [u v bezout]%rel_prime_bezout [k E]. exists (r - k * u * (n * a)). split.
  - exists (- k * u). ring.
  - exists (k * v). apply (f_equal (Z.mul (k * n))) in bezout. lia.
Qed.

Section Colors.
  Variables (G : graph) (M : marking) (r : name -> Z).
  Hypotheses (valid : valid_graph G) (good : good_marking G M).
  Hypothesis disjoint : apart (names G M) (period_of G M) r.

  Let n := size G.
  Definition color (v : vertex) : nat := Z.to_nat (r (v, 0) mod Z.of_nat n).

  Lemma color_bound v : 0 <= r (v, 0) mod Z.of_nat n < Z.of_nat n.
  Proof. now apply Z.mod_pos_bound, n_positive. Qed.

  Lemma one_color_shares_a_triangle p i q j :
    (i < n)%nat -> (j < n)%nat -> color (p, i) = color (q, j) ->
    (p, i) = (q, j) \/ exists T, In T (triangles G) /\ corner T p = i /\ corner T q = j.
  Proof.
    intros Hi Hj E.
    destruct (find (fun T => holds (p, i) T && holds (q, j) T) (triangles G)) as [T|] eqn:F.
    { apply find_some in F as [? [?%holds_iff ?%holds_iff]%andb_true_iff]. eauto. }
    destruct (classes_meet (Z.of_nat n) (marker_product M (p, i)) (marker_product M (q, j))
                (r (p, i, 0)) (r (q, j, 0))) as (t & first & second).
    - apply (coprime_products G M good). intros T H%(find_none _ _ F) Hu Hv.
      now rewrite Hu, Hv in H.
    - apply in_class_mod; [lia|]. apply Z2Nat.inj in E; [exact E | |]; apply color_bound.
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

  (** Lemma 4.2. *)
  Lemma color_triangle x y z : (x < n)%nat -> (y < n)%nat -> (z < n)%nat ->
    color (PX, x) = color (PY, y) -> color (PX, x) = color (PZ, z) -> In (x, y, z) (triangles G).
  Proof.
    intros Hx Hy Hz xy xz. assert (yz : color (PY, y) = color (PZ, z)) by congruence.
    apply in_triangles. split; [easy|].
    apply one_color_shares_a_triangle
      in xy as [[=]|([[? ?] ?] & ?%in_triangles & <- & <-)]; [|assumption..].
    apply one_color_shares_a_triangle in xz as [[=]|([[? ?] ?] & ?%in_triangles & E & <-)], yz
      as [[=]|([[? ?] ?] & ?%in_triangles & E' & E'')]; try assumption.
    cbn [corner] in *. subst. tauto.
  Qed.

  Definition one_colored T :=
    forallb (fun p => color (p, corner T p) =? color (PX, corner T PX))%nat parts.

  Lemma one_colored_iff T :
    one_colored T = true <-> forall p q, color (p, corner T p) = color (q, corner T q).
  Proof.
    unfold one_colored. rewrite forallb_forall. setoid_rewrite Nat.eqb_eq. split; [|auto].
    intros H p q. now rewrite (H p), (H q) by apply in_parts.
  Qed.

  Lemma colors_partition : has_partition G.
  Proof.
    exists (filter one_colored (triangles G)). split; [apply incl_filter|].
    intros [p i] Hi%in_vertices.
    destruct (color_surjective PX (p, i)) as (x & Hx & Ex),
      (color_surjective PY (p, i)) as (y & Hy & Ey), (color_surjective PZ (p, i)) as (z & Hz & Ez).
    exists (x, y, z). split; [split|].
    - apply filter_In. split; [apply color_triangle; congruence|].
      apply one_colored_iff. intros [] []; cbn; congruence.
    - apply holds_iff, (color_injective p); trivial; now destruct p.
    - intros T [[HT alike]%filter_In <-%holds_iff]. rewrite one_colored_iff in alike.
      rewrite (alike p PX) in Ex. rewrite (alike p PY) in Ey. rewrite (alike p PZ) in Ez.
      apply color_injective in Ex, Ey, Ez; trivial; try now apply corner_in_range.
      destruct T as [[? ?] ?]. now subst.
  Qed.
End Colors.

Lemma sound G M :
  valid_graph G -> good_marking G M -> feasible (periods (size G) M) -> has_partition G.
Proof. intros valid good [r disjoint]%feasible_iff_apart; eauto using colors_partition. Qed.

Theorem soundness : Claim.soundness.
Proof. intros G valid. now apply sound, mark_is_good. Qed.
