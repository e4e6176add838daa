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

Theorem marker_gcd : Claim.marker_gcd.
Proof.
  intros G u v. unfold m_of. set (M := mark _ _).
  assert (good : good_marking (triangles G) M) by now apply mark_is_good. split.
  - intros shared. destruct (find (fun T => holds u T && holds v T) (triangles G)) as [T|] eqn:F.
    { apply find_some in F as [? ?%andb_true_iff]. eauto. }
    rewrite (proj2 (Zgcd_1_rel_prime _ _)) in shared; [easy|].
    apply (coprime_products _ M good). intros T H%(find_none _ _ F) Hu Hv.
    now rewrite Hu, Hv in H.
  - intros (T & (p & _ & Hp & marked)%(marker_of _ M good) & Hu & Hv).
    assert (0 < marker_product M u).
    { apply product_positive. intros q ?%(markers_prime _ M good). lia. }
    pose proof (Z.gcd_nonneg (marker_product M u) (marker_product M v)).
    pose proof (Z.gcd_eq_0_l (marker_product M u) (marker_product M v)).
    enough (p <= Z.gcd (marker_product M u) (marker_product M v)) by lia.
    apply Z.divide_pos_le; [lia|]. apply Z.gcd_greatest; now apply marker_divides with T.
Qed.

(** All that this section asks of the residues. *)
Definition witnesses_apart n M (r : name -> Z) := forall u v t,
  In u (vertices n) -> In v (vertices n) ->
  in_class (r (u, 0)) (period_of n M (u, 0)) t -> in_class (r (v, 0)) (period_of n M (v, 0)) t ->
  u = v.

Lemma apart_witnesses n M r : apart (names n M) (period_of n M) r -> witnesses_apart n M r.
Proof.
  intros disjoint u v t Hu Hv first second. enough ((u, 0) = (v, 0)) by congruence.
  apply disjoint with t; trivial; apply in_names; auto.
Qed.

Section Colors.
  Variables (n : nat) (Ts : list triple) (M : marking) (r : name -> Z).
  Hypotheses (valid : sparse n Ts) (good : good_marking Ts M).
  Hypothesis disjoint : witnesses_apart n M r.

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
    - left. apply disjoint with t; trivial; now apply in_vertices.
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
  intros valid good triples [r disjoint]%(feasible_iff_apart n Ts);
    eauto using colors_cover, apart_witnesses.
Qed.

(** Lemma 4.2, the one step that needs a graph. *)
Lemma color_triangle G M r : valid_graph G -> good_marking (triangles G) M ->
  witnesses_apart (size G) M r -> colors_are_triples (size G) (triangles G) r.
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
  intros G valid. apply sound with (M := mark (size G) (triangles G));
    eauto using triangles_sparse, mark_is_good, color_triangle, apart_witnesses.
Qed.

(** * The two lemmas as the paper states them, where a task is a position in A(G) *)

Lemma vertices_before n v : In v (vertices n) ->
  exists later, vertices n = firstn (rank (fst v) * n + snd v) (vertices n) ++ v :: later.
Proof.
  destruct v as [p i]. intros Hi%in_vertices. cbn [fst snd].
  assert (found : nth_error (vertices n) (rank p * n + i) = Some (p, i)).
  { assert (within : forall q : part, nth_error (map (pair q) (seq 0 n)) i = Some (q, i)).
    { intros q. apply map_nth_error.
      rewrite (nth_error_nth' _ O), seq_nth; now rewrite ?seq_length. }
    unfold vertices, vertex. cbn [parts list_prod]. rewrite <- within.
    destruct p; cbn [rank];
      repeat (rewrite nth_error_app2 by (rewrite ?map_length, ?seq_length; lia));
      rewrite nth_error_app1; rewrite ?map_length, ?seq_length; try f_equal; lia. }
  apply nth_error_split in found as (earlier & later & -> & <-). exists later.
  now rewrite firstn_app, Nat.sub_diag, firstn_all, app_nil_r.
Qed.

Section Positions.
  Variable G : graph.
  Hypothesis valid : valid_graph G.

  Let M := mark (size G) (triangles G).
  Let sparse_G := triangles_sparse G valid.
  Let good : good_marking (triangles G) M := mark_is_good _ _ _ (Permutation_refl _).

  Lemma witness_name v : In v (vertices (size G)) ->
    nth_error (names (size G) M) (witness_of G v) = Some (v, 0).
  Proof.
    intros [later E]%vertices_before. unfold witness_of, names. set (earlier := firstn _ _) in *.
    rewrite E, flat_map_app. set (before := flat_map _ earlier).
    replace (sum _ earlier) with (count before).
    { unfold count. now rewrite Nat2Z.id, nth_error_app2, Nat.sub_diag. }
    unfold before. rewrite count_as_sum, sum_flat_map. apply sum_ext. intros u Hu.
    assert (3 < m_of G u).
    { apply (product_above_three _ _ _ sparse_G good). rewrite E. apply in_or_app. now left. }
    change (marker_product M u) with (m_of G u). unfold slots.
    rewrite sum_const, map_length. cbn [length]. rewrite map_length, seq_length. lia.
  Qed.

  Lemma witness_task v : In v (vertices (size G)) ->
    task (A_of G) (witness_of G v) /\ period (A_of G) (witness_of G v) = n_of G * m_of G v /\
    forall u, In u (vertices (size G)) -> witness_of G u = witness_of G v -> u = v.
  Proof.
    intros named%witness_name. pose proof (map_nth_error (period_of (size G) M) _ _ named) as found.
    rewrite <- periods_by_name in found. change (periods (size G) M) with (A_of G) in found.
    split; [apply nth_error_Some; congruence|]. split; [now apply nth_error_nth|].
    intros u ?%witness_name. congruence.
  Qed.

  Variable r : nat -> Z.
  Hypothesis disjoint : disjoint_classes (A_of G) r.

  Definition by_name (x : name) := r (witness_of G (fst x)).

  Lemma by_name_apart : witnesses_apart (size G) M by_name.
  Proof.
    intros u v t Hu Hv first second.
    destruct (witness_task u Hu) as (? & Eu & _), (witness_task v Hv) as (? & Ev & only).
    apply only; [easy|]. apply (proj2 disjoint) with t; trivial; now rewrite ?Eu, ?Ev.
  Qed.

  Lemma color_by_name v : color_of G r v = Z.of_nat (color (size G) by_name v).
  Proof. symmetry. apply Z2Nat.id, (color_bound _ _ by_name sparse_G). Qed.
End Positions.

Theorem witness_tasks : Claim.witness_tasks.
Proof. intros G v valid. now apply witness_task. Qed.

Theorem every_part_uses_every_color : Claim.every_part_uses_every_color.
Proof.
  intros G r valid disjoint p t Ht. unfold n_of in Ht.
  pose proof (color_injective _ _ _ _ (triangles_sparse G valid)
    (mark_is_good _ _ _ (Permutation_refl _)) (by_name_apart G valid r disjoint) p) as injective.
  destruct (pigeonhole (fun i => color (size G) (by_name G r) (p, i)) (size G)) with (Z.to_nat t)
    as (i & Hi & E); [|exact injective | lia |].
  - intros i _. apply Nat2Z.inj_lt. rewrite <- color_by_name by easy.
    apply Z.mod_pos_bound. unfold n_of. lia.
  - exists i. split; [|intros j]; rewrite color_by_name by easy; [lia|].
    intros [Hj ?]. apply injective; lia.
Qed.

Theorem color_determines_triangle : Claim.color_determines_triangle.
Proof.
  intros G r valid disjoint x y z t bounds. rewrite !color_by_name by easy. intros Ex Ey Ez.
  apply (color_triangle G _ _ valid (mark_is_good _ _ _ (Permutation_refl _))
           (by_name_apart G valid r disjoint)); lia.
Qed.
