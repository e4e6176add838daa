(** Theorem 1.1: the sections put together, and then applied to instances of either answer. *)

From Coq Require Import Lia List Permutation ZArith.
From Pinwheel Require Import statement chebyshev proof_2_model proof_3_reduction proof_4_soundness.
From Pinwheel Require Import proof_5_completeness proof_6_size proof_7_appendix proof_8_executable.
Import ListNotations.

Lemma blocks_decide n Ts M : sparse n Ts -> good_marking Ts M ->
  (forall r, apart (names n M) (period_of n M) r -> colors_are_triples n Ts r) ->
  Claim.decides (periods n M) (has_exact_cover n Ts).
Proof.
  intros valid good triples. split; [now apply (periods_instance n Ts)|].
  split; [now apply (periods_dense n Ts)|]. split; [now apply complete | now apply sound].
Qed.

Lemma marking_decides G M : valid_graph G -> good_marking (triangles G) M ->
  Claim.decides (periods (size G) M) (has_partition G).
Proof.
  intros valid good.
  apply blocks_decide; eauto using triangles_sparse, color_triangle, apart_witnesses.
Qed.

Theorem any_distinct_primes : Claim.any_distinct_primes.
Proof.
  intros G M valid order distinct primes. apply marking_decides; [easy|].
  split; [intros T; now rewrite order | assumption..].
Qed.

Theorem any_task_order : Claim.any_task_order.
Proof.
  intros A B yes order ([nonempty positive] & full & answer). split; [split | split].
  - intros ->. now apply nonempty, Permutation_nil.
  - intros a. rewrite <- order. apply positive.
  - exact (QArith_base.Qeq_trans _ _ _ (density_reordered B A (Permutation_sym order)) full).
  - rewrite answer. split; now apply feasible_reordered.
Qed.

Theorem any_triangle_order : Claim.any_triangle_order.
Proof. intros G Ts valid order. now apply marking_decides, mark_is_good. Qed.

Theorem partition_iff_feasible : Claim.partition_iff_feasible.
Proof. intros G valid. now apply any_triangle_order. Qed.

Theorem matching_iff_feasible : Claim.matching_iff_feasible.
Proof.
  intros I valid. unfold Claim.decides. rewrite (matching_iff_partition I valid).
  now apply partition_iff_feasible, gadget_graph_valid.
Qed.

Theorem strong_reduction : Claim.strong_reduction.
Proof.
  intros I valid. split; [now apply matching_iff_feasible|].
  assert (small : 0 < n_of (G_of I) <= 10 * q_of I).
  { pose proof (proj1 valid). pose proof (few_triples _ _ (triples_sparse I valid)).
    unfold n_of, q_of, count in *. cbn [size G_of]. lia. }
  split.
  - rewrite <- (length_bound_mono _ _ small). now apply unary_length, gadget_graph_valid.
  - replace (50 * q_of I) with (5 * (10 * q_of I)) by lia. apply length_bound_polynomial. lia.
Qed.

(** * The instances of the examples folder *)

Open Scope nat_scope.

Definition spanned n (Ts : list triple) := {|
  size := n;
  edges := flat_map (fun '(x, y, z) =>
    [((PX, x), (PY, y)); ((PX, x), (PZ, z)); ((PY, y), (PZ, z))]) Ts
|}.
Definition yes_graph := spanned 3 [(0, 0, 0); (1, 1, 1); (2, 2, 2); (1, 0, 0); (2, 1, 1)].
Definition no_graph := spanned 2 [(1, 0, 0); (0, 1, 0); (0, 0, 1)].
Definition yes_3dm := {| elements := 2; triples := [(0, 0, 0); (1, 1, 1); (0, 1, 0); (1, 0, 1)] |}.
Definition no_3dm := {| elements := 2; triples := [(0, 0, 0); (0, 1, 1); (1, 0, 1); (1, 1, 0)] |}.

(** One goal for each member of a concrete list. *)
Ltac each H := vm_compute in H; repeat destruct H as [<-|H]; try contradiction.

Lemma diagonal_covers n Ts : incl (map (fun i => (i, i, i)) (seq 0 n)) Ts -> has_exact_cover n Ts.
Proof.
  intros real. eexists. split; [exact real|]. intros [p i] Hi%in_vertices. exists (i, i, i). split.
  - split; [apply (in_map (fun i => (i, i, i))), in_seq; lia | apply holds_iff; now destruct p].
  - intros T [(k & <- & _)%in_map_iff <-%holds_iff]. now destruct p.
Qed.

Lemma clash_prevents_cover n Ts u v : In u (vertices n) -> In v (vertices n) ->
  (forall T U, In T (filter (holds u) Ts) -> In U (filter (holds v) Ts) ->
     T <> U /\ existsb (fun w => holds w T && holds w U)%bool (vertices n) = true) ->
  ~ has_exact_cover n Ts.
Proof.
  intros Hu Hv clash (P & real & once).
  destruct (once u Hu) as (T & [? ?] & _), (once v Hv) as (U & [? ?] & _).
  destruct (clash T U) as [differ (w & Hw & [? ?]%andb_prop)%existsb_exists];
    try apply filter_In; auto.
  destruct (once w Hw) as (W & _ & only). apply differ. now rewrite <- (only T), <- (only U).
Qed.

Example yes_graph_feasible : feasible (A_of yes_graph).
Proof.
  apply partition_iff_feasible; [now apply graph_validity|].
  apply diagonal_covers. intros T H. each H; vm_compute; tauto.
Qed.

(** The list that the next example is about: 1,574 tasks, as periods with counts. *)
Example no_graph_output : blocks 2 (mark 2 (triangles no_graph)) =
  [(770, 1); (2310, 382); (26, 1); (78, 10); (910, 1); (2730, 452);
   (22, 1); (66, 8); (1430, 1); (4290, 712); (14, 1); (42, 4)]%Z.
Proof. now vm_compute. Qed.

Example no_graph_infeasible : ~ feasible (A_of no_graph).
Proof.
  intros H%partition_iff_feasible; [revert H | now apply graph_validity].
  apply (clash_prevents_cover _ _ (PX, 1) (PY, 1)); try (apply in_vertices; cbn; lia).
  intros T U HT HU. now each HT; each HU.
Qed.

Example yes_3dm_matched : has_matching yes_3dm.
Proof. apply diagonal_covers. intros T H. each H; vm_compute; tauto. Qed.

Example no_3dm_unmatched : ~ has_matching no_3dm.
Proof.
  apply (clash_prevents_cover _ _ (PX, 0) (PX, 1)); try (apply in_vertices; cbn; lia).
  intros T U HT HU. now each HT; each HU.
Qed.

Example yes_3dm_feasible : feasible (A_of (G_of yes_3dm)).
Proof. apply matching_iff_feasible; [now apply three_dm_validity | exact yes_3dm_matched]. Qed.

Example no_3dm_infeasible : ~ feasible (A_of (G_of no_3dm)).
Proof.
  intros H%matching_iff_feasible; [exact (no_3dm_unmatched H) | now apply three_dm_validity].
Qed.

Theorem both_answers_occur : Claim.both_answers_occur.
Proof.
  split; [exists yes_graph | split; [exists no_graph | split; [exists yes_3dm | exists no_3dm]]].
  - split; [now apply graph_validity | exact yes_graph_feasible].
  - split; [now apply graph_validity | exact no_graph_infeasible].
  - split; [now apply three_dm_validity | exact yes_3dm_feasible].
  - split; [now apply three_dm_validity | exact no_3dm_infeasible].
Qed.

Theorem sizes_occur : Claim.sizes_occur.
Proof.
  exists no_graph. assert (valid : valid_graph no_graph) by now apply graph_validity.
  rewrite (proj1 (task_count _ valid)), (proj1 (unary_length _ valid)), prime_count_as_window.
  split; [exact valid | now vm_compute].
Qed.
