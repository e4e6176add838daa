(** Each of the three problems has a verifier in the model. *)

From Coq Require Import Bool Lia List QArith_base Qfield ZArith Znumtheory.
From Pinwheel Require Import counting statement computable proof_2_model proof_2_verifier.
From Pinwheel Require Import proof_3_reduction proof_time_model.
Import ListNotations.

(** * A test for an exact covering system that multiplies no periods

    [accepts] takes the product of all the periods, which is too long in unary. The program tests
    instead that each slot from 0 to the sum of the periods lies in exactly one class. *)

Open Scope Z_scope.

(** A sum of periodic functions that is constant on so many slots is constant. The induction takes
    differences over the first period, which removes the first function. *)
Lemma constant_sum {X} (a : X -> Z) l : forall (g : X -> Z -> Z) c,
  (forall i, In i l -> 0 < a i /\ forall t, g i (t + a i) = g i t) ->
  (forall t, 0 <= t <= sum a l -> sum (fun i => g i t) l = c) ->
  forall t, sum (fun i => g i t) l = c.
Proof.
  induction l as [|first l IH]; intros g c periodic start t; [now apply (start 0)|].
  destruct (periodic first (in_eq _ _)) as [positive repeats].
  assert (0 <= sum a l) by (apply sum_nonneg; intros i Hi; apply Z.lt_le_incl, periodic; now right).
  set (f t := sum (fun i => g i t) (first :: l)).
  change (forall t, 0 <= t <= a first + sum a l -> f t = c) in start. change (f t = c).
  assert (difference : forall t,
            sum (fun i => g i (t + a first) - g i t) l = f (t + a first) - f t).
  { intros u. unfold f. cbn [sum]. rewrite repeats. clear. induction l; cbn [sum]; lia. }
  assert (step : forall t, f (t + a first) = f t).
  { intros u. apply Z.sub_move_0_r. rewrite <- difference.
    apply (IH (fun i t => g i (t + a first) - g i t)).
    - intros i Hi. destruct (periodic i (or_intror Hi)) as [? again]. split; [easy|]. intros s.
      now rewrite Z.add_shuffle0, !again.
    - intros s Hs. rewrite difference, !start; lia. }
  rewrite (Z.div_mod t (a first)) by lia. pose proof (Z.mod_pos_bound t _ positive).
  induction (t / a first) as [|k IHk|k IHk] using Z.peano_ind; [apply start; lia | |];
    rewrite <- IHk.
  - symmetry. rewrite <- step. f_equal. lia.
  - rewrite <- step. f_equal. lia.
Qed.

Lemma once_per_period a r : 0 <= r < a -> window (fun t => Z.b2z (t mod a =? r)) 0 a = 1.
Proof.
  intros Hr. apply Z.le_antisymm.
  - apply count_at_most_one; [apply slots_NoDup|]. intros s t Hs%in_slots Ht%in_slots.
    rewrite !Z.mod_small; lia.
  - replace 1 with (Z.b2z (r mod a =? r)) by now rewrite Z.mod_small, Z.eqb_refl.
    apply (term_le_sum (fun t => Z.b2z (t mod a =? r))); [|now apply in_slots].
    intros t _. now destruct (_ =? _).
Qed.

Section Slots.
  Variables (A : list Z) (r : nat -> Z).
  Hypothesis range : forall i, task A i -> 0 <= r i < period A i.

  Let runs i t := t mod period A i =? r i.
  Definition classes_at t := sum (fun i => Z.b2z (runs i t)) (tasks A).

  Lemma runs_in_class i t : task A i -> runs i t = true <-> in_class (r i) (period A i) t.
  Proof.
    intros Hi%range. unfold runs. now rewrite in_class_mod, (Z.mod_small (r i)), Z.eqb_eq by lia.
  Qed.

  Lemma one_class_iff t : classes_at t = 1 <-> exists! i, task A i /\ runs i t = true.
  Proof.
    unfold classes_at. rewrite sum_counts.
    rewrite (unique_iff_count (task A) (fun i => runs i t) (tasks A) (seq_NoDup _ _) (in_tasks A)).
    lia.
  Qed.

  Lemma exact_cover_is_dense : instance A -> (forall t, classes_at t = 1) -> dense A.
  Proof.
    intros valid everywhere. apply density_test, Z.eqb_eq; [easy|].
    destruct (product_of_periods A (proj2 valid)) as [HL divides].
    set (L := fold_right Z.mul 1 A) in *. clearbody L.
    transitivity (window classes_at 0 L); [|rewrite (window_const _ _ _ 1); auto; lia].
    unfold window, classes_at. rewrite sum_swap, <- sum_over_tasks. apply sum_ext.
    intros i Hi%in_tasks. pose proof (range i Hi).
    destruct (divides (period A i)) as [k ->]; [now apply nth_In|].
    fold (window (fun t => Z.b2z (runs i t)) 0 (k * period A i)). unfold runs.
    rewrite Z.div_mul, window_periodic, once_per_period; try nia.
    intros t j. now rewrite Z.mod_add by lia.
  Qed.

  Lemma slot_test_iff : (forall t, 0 <= t <= sum (fun a => a) A -> classes_at t = 1) <->
    instance A /\ dense A /\ disjoint_classes A r.
  Proof.
    split.
    - intros start. assert (everywhere : forall t, classes_at t = 1).
      { apply (constant_sum (period A) _ (fun i t => Z.b2z (runs i t))).
        - intros i ?%in_tasks%range. split; [lia|]. intros t. unfold runs.
          now rewrite <- (Z.mod_add t 1), Z.mul_1_l by lia.
        - now rewrite (sum_over_tasks (fun a => a)). }
      assert (valid : instance A).
      { split.
        - destruct (proj1 (one_class_iff 0) (everywhere 0)) as (i & [Hi _] & _).
          intros E. rewrite E in Hi. inversion Hi.
        - intros a (i & ?%range & <-)%(In_nth _ _ 0). fold (period A i). lia. }
      split; [easy|]. split; [now apply exact_cover_is_dense|]. split; [easy|].
      intros i j t Hi Hj. rewrite <- !runs_in_class by easy. intros Ci Cj.
      destruct (proj1 (one_class_iff t) (everywhere t)) as (k & _ & only).
      now rewrite <- (only i), <- (only j).
    - intros (valid & full & disjoint) t _. apply one_class_iff.
      destruct (classes_cover A r valid full disjoint t) as (i & Hi & class).
      exists i. split; [now rewrite runs_in_class|]. intros j [Hj ?%runs_in_class]; [|easy].
      now apply disjoint with t.
  Qed.
End Slots.

Open Scope nat_scope.

Definition has_residue t a r := existsb (fun k => r + k * a =? t) (seq 0 (S t)).

Lemma has_residue_spec t a r : (0 <= r < a)%Z ->
  has_residue t (Z.to_nat a) (Z.to_nat r) = (Z.of_nat t mod a =? r)%Z.
Proof.
  intros Hr. apply eq_true_iff_eq. unfold has_residue. rewrite existsb_exists, Z.eqb_eq. split.
  - intros (k & _ & E%Nat.eqb_eq). symmetry. apply Z.mod_unique with (Z.of_nat k); lia.
  - intros E. pose proof (Z.div_mod (Z.of_nat t) a) as D. pose proof (Z.div_pos (Z.of_nat t) a).
    rewrite E in D. exists (Z.to_nat (Z.of_nat t / a)). rewrite in_seq, Nat.eqb_eq. nia.
Qed.

Definition slot_test (A rs : list nat) := let all := seq 0 (length A) in
  (length rs =? length A) && forallb (fun i => nth i rs 0 <? nth i A 0) all &&
  forallb (fun t => length (filter (fun i => has_residue t (nth i A 0) (nth i rs 0)) all) =? 1)
    (seq 0 (S (list_sum A))).

Lemma slot_test_computable : computable2 slot_test.
Proof. unfold slot_test, has_residue. program. Qed.

Lemma slot_test_accepts A rs : (forall r, In r rs -> (0 <= r)%Z) ->
  slot_test (map Z.to_nat A) (map Z.to_nat rs) = accepts A rs.
Proof.
  intros natural. apply eq_true_iff_eq. unfold slot_test. cbv zeta.
  rewrite accepts_disjoint, !map_length, !andb_true_iff, Nat.eqb_eq, !forallb_forall.
  fold (tasks A). set (below := forall i, In i (tasks A) -> _). set (covered := forall t, _ -> _).
  assert (item : forall l i, nth i (map Z.to_nat l) 0 = Z.to_nat (nth i l 0%Z))
    by (intros; apply (map_nth Z.to_nat l 0%Z)).
  assert (ranges : below <-> forall i, task A i -> (0 <= residue_of rs i < period A i)%Z).
  { assert (nonneg : forall i, (0 <= nth i rs 0)%Z).
    { intros i. destruct (nth_in_or_default i rs 0%Z) as [| ->]; [auto | easy]. }
    unfold below, residue_of, period. split; intros H i Hi%in_tasks%H; specialize (nonneg i);
      rewrite Nat.ltb_lt, !item in *; lia. }
  enough (below -> covered <-> instance A /\ dense A /\ disjoint_classes A (residue_of rs))
    by (unfold disjoint_classes in *; tauto).
  rewrite ranges. intros range. rewrite <- (slot_test_iff A _ range).
  assert (total : sum (fun a => a) A = Z.of_nat (list_sum (map Z.to_nat A))).
  { assert (positive : forall a, In a A -> (0 <= a)%Z).
    { intros a (i & ?%range & <-)%(In_nth _ _ 0%Z). fold (period A i). lia. }
    clear - positive. induction A as [|a A IH]; [easy|]. cbn [sum map].
    rewrite list_sum_cons, IH by auto using in_cons. specialize (positive a (in_eq _ _)). lia. }
  assert (counted : forall t, classes_at A (residue_of rs) (Z.of_nat t) = Z.of_nat (length (filter
    (fun i => has_residue t (nth i (map Z.to_nat A) 0) (nth i (map Z.to_nat rs) 0)) (tasks A)))).
  { intros t. rewrite <- sum_counts. apply sum_ext. intros i Hi%in_tasks%range.
    now rewrite !item, has_residue_spec. }
  rewrite total. unfold covered. split; intros H t Ht.
  - rewrite <- (Z2Nat.id t), counted by lia.
    now rewrite (proj1 (Nat.eqb_eq _ _) (H (Z.to_nat t) ltac:(apply in_seq; lia))).
  - apply in_seq in Ht. apply Nat.eqb_eq, Nat2Z.inj. rewrite <- counted. apply H. lia.
Qed.

Lemma periods_code_as_numbers A : periods_code A = code (map Z.to_nat A).
Proof. apply (f_equal List). now rewrite map_map. Qed.

Theorem verifier_program : Claim.verifier_program.
Proof.
  destruct slot_test_computable as [p computes]. exists p.
  split; [apply every_program_is_polynomial|]. intros A rs natural.
  rewrite <- slot_test_accepts, !periods_code_as_numbers by easy. exact (computes (_, _)).
Qed.

(** * Certificates that are lists of numbers *)

(** The list [room x] is computable, and so of polynomial size. No certificate need be larger. *)
Lemma verifier_from_test {X} {cX : Code X} (yes : X -> Prop) test (room : X -> list nat) :
  computable2 test -> computable room -> (forall x (c : list nat), test x c = true -> yes x) ->
  (forall x, yes x ->
     exists c, test x c = true /\ value_size (code c) <= value_size (code (room x))) ->
  has_verifier cX yes.
Proof.
  intros tested [q Hq] sound complete.
  assert (computable items) by (exists Input; intros [l]; apply (f_equal List), eq_sym, map_id).
  assert (computable (fun e : X * value =>
    test (fst e) (map (fun v => length (items v)) (items (snd e))))) as [p computes] by program.
  destruct (results_are_small q) as [k small].
  exists p, k. split; [apply every_program_is_polynomial|]. intros x.
  pose proof (fun c => computes (x, c) : result p (List [cX x; c]) = bool_code _) as verdict.
  cbn [fst snd] in verdict. split.
  - intros (c & accepted & fits)%complete. exists (code c).
    split; [rewrite <- Hq in fits; exact (Nat.le_trans _ _ _ fits (small _))|].
    rewrite verdict, <- accepted. do 2 f_equal. cbn [code list_as_code list_code items].
    rewrite map_map, (map_ext _ _ as_number_number). apply map_id.
  - intros c. rewrite verdict. destruct (test x _) eqn:E; [eauto | easy].
Qed.

(** A certificate of periods lists a residue for each. *)
Theorem unary_verifier : Claim.unary_verifier.
Proof.
  pose (cX := periods_code : Code (list Z)). pose proof slot_test_computable.
  set (naturals := map Z.to_nat).
  assert (@computable _ _ cX _ naturals) by (exists Input; apply periods_code_as_numbers).
  apply (@verifier_from_test _ cX _ (fun A rs => slot_test (naturals A) rs) naturals);
    [program | easy | |].
  - intros A c accepted. apply certificates. exists (map Z.of_nat c).
    rewrite <- slot_test_accepts, map_map, (map_ext _ _ Nat2Z.id), map_id; [easy|].
    intros r (k & <- & _)%in_map_iff. lia.
  - intros A [rs accepted]%certificates.
    destruct (proj1 (accepts_disjoint A rs) accepted) as (_ & _ & listed & range & _).
    unfold task, residue_of, period in range. exists (naturals rs). split.
    + unfold naturals. rewrite slot_test_accepts; [easy|].
      intros r (i & Hi & <-)%(In_nth _ _ 0%Z). apply range. lia.
    + unfold naturals. rewrite <- !periods_code_as_numbers. unfold periods_code, list_code.
      rewrite !size_of_list. clear - listed range. revert rs listed range.
      induction A as [|a A IH]; intros [|r rs] listed range; try easy.
      injection listed as listed.
      specialize (IH rs listed (fun i Hi => range (S i) (le_n_S _ _ Hi))).
      specialize (range 0 (Nat.lt_0_succ _)). cbn [map nth] in *.
      rewrite !list_sum_cons, !size_of_number. lia.
Qed.

(** * Exact covers by triples. A certificate lists the positions of the chosen ones. *)

Definition positions (Ts : list triple) := seq 0 (length Ts).
Definition triple_at (Ts : list triple) j := nth j Ts (0, 0, 0).
Definition cover_test n Ts (c : list nat) :=
  forallb (fun j => j <? length Ts) c &&
  forallb (fun v => occurrences v (map (fun j => triple_at Ts j) c) =? 1) (vertices n).

Lemma triples_by_position Ts : map (triple_at Ts) (positions Ts) = Ts.
Proof.
  unfold positions. induction Ts as [|T Ts IH]; [easy|]. cbn [length seq map].
  rewrite <- seq_shift, map_map. now f_equal.
Qed.

Lemma cover_verifier {X} {cX : Code X} (valid : X -> Prop) is_valid n Ts :
  computable is_valid -> computable n -> computable Ts ->
  (forall x, is_valid x = true <-> valid x) -> (forall x, valid x -> NoDup (Ts x)) ->
  has_verifier cX (fun x => valid x /\ has_exact_cover (n x) (Ts x)).
Proof.
  intros ? ? ? validity distinct.
  apply (verifier_from_test _ (fun x c => is_valid x && cover_test (n x) (Ts x) c)
           (fun x => positions (Ts x))); unfold cover_test.
  - unfold triple_at. program.
  - unfold positions. program.
  - intros x c. rewrite !andb_true_iff, !forallb_forall, validity. intros (? & real & once).
    split; [easy|]. apply (cover_from_counts _ _ (map (triple_at (Ts x)) c)).
    + intros T (j & <- & ?%real%Nat.ltb_lt)%in_map_iff. now apply nth_In.
    + now intros v ?%once%Nat.eqb_eq.
  - intros x [ok [chosen once]%counts_from_cover]; [|auto].
    exists (filter (fun j => chosen (triple_at (Ts x) j)) (positions (Ts x))). split.
    + rewrite !andb_true_iff, !forallb_forall, validity. split; [easy|]. split.
      * intros j [[_ ?]%in_seq _]%filter_In. now apply Nat.ltb_lt.
      * intros v <-%once. apply Nat.eqb_eq. f_equal.
        transitivity (filter chosen (map (triple_at (Ts x)) (positions (Ts x))));
          [|now rewrite triples_by_position].
        induction (positions (Ts x)) as [|j l IH]; [easy|]. cbn [map filter].
        rewrite <- IH. now destruct (chosen _).
    + unfold code, list_as_code, list_code. rewrite !size_of_list.
      induction (positions (Ts x)) as [|j l IH]; [easy|]. cbn [filter].
      destruct (chosen _); cbn [map]; rewrite !list_sum_cons; lia.
Qed.

Definition graph_test G := let n := size G in
  (1 <=? n) &&
  forallb (fun e : vertex * vertex => (snd (fst e) <? n) && (snd (snd e) <? n) &&
                    negb (rank (fst (fst e)) =? rank (fst (snd e)))) (edges G) &&
  forallb (fun v => let k := occurrences v (triangles G) in
                    (degree G v <=? 6) && ((1 <=? k) && (k <=? 3))) (vertices n).

Lemma graph_test_iff G : graph_test G = true <-> valid_graph G.
Proof.
  unfold graph_test, valid_graph. cbv zeta.
  rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, and_assoc.
  apply and_iff_compat_l, Morphisms_Prop.and_iff_morphism.
  - assert (edge : forall p i q j,
      (i <? size G) && (j <? size G) && negb (rank p =? rank q) = true <->
      In (p, i) (vertices (size G)) /\ In (q, j) (vertices (size G)) /\ p <> q).
    { intros. rewrite !andb_true_iff, !Nat.ltb_lt, !in_vertices.
      destruct p, q; cbn; intuition easy. }
    split; [intros H [p i] [q j] He%H | intros H [[p i] [q j]] He%H]; now apply edge.
  - split; intros H v Hv%H; revert Hv; now rewrite !andb_true_iff, !Nat.leb_le.
Qed.

Lemma graph_verifier : has_verifier graph_code triangle_partition.
Proof.
  apply (@cover_verifier _ graph_as_code valid_graph graph_test size triangles);
    [|known | known | |].
  - unfold graph_test, degree. program.
  - apply graph_test_iff.
  - intros G _. apply triangle_list.
Qed.

Definition three_dm_test I := let q := elements I in let Ts := triples I in
  (1 <=? q) &&
  forallb (fun i => forallb (fun j => (i =? j) ||
    existsb (fun p => negb (corner (triple_at Ts i) p =? corner (triple_at Ts j) p)) parts)
    (positions Ts)) (positions Ts) &&
  forallb (fun T => forallb (fun p => corner T p <? q) parts) Ts &&
  forallb (fun e => (2 <=? occurrences e Ts) && (occurrences e Ts <=? 3)) (vertices q).

Lemma triples_differ T U :
  existsb (fun p => negb (corner T p =? corner U p)) parts = true <-> T <> U.
Proof.
  destruct T as [[a b] c], U as [[x y] z]. cbn.
  destruct (Nat.eqb_spec a x), (Nat.eqb_spec b y), (Nat.eqb_spec c z); cbn; split; congruence.
Qed.

Lemma three_dm_test_iff I : three_dm_test I = true <-> valid_3dm I.
Proof.
  unfold three_dm_test, valid_3dm, positions. cbv zeta.
  rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, !and_assoc, (NoDup_nth _ (0, 0, 0)).
  apply and_iff_compat_l. repeat apply Morphisms_Prop.and_iff_morphism.
  - setoid_rewrite forallb_forall. setoid_rewrite orb_true_iff. setoid_rewrite triples_differ.
    setoid_rewrite Nat.eqb_eq. setoid_rewrite in_seq. split.
    + intros H i j Hi Hj E.
      now destruct (H i (conj (Nat.le_0_l i) Hi) j (conj (Nat.le_0_l j) Hj)).
    + intros H i [_ Hi] j [_ Hj]. destruct (Nat.eq_dec i j); [now left | right]. auto.
  - setoid_rewrite forallb_forall. setoid_rewrite Nat.ltb_lt. split; auto using in_parts.
  - split; intros H v Hv%H; revert Hv; now rewrite !andb_true_iff, !Nat.leb_le.
Qed.

Lemma three_dm_verifier : has_verifier three_dm_code bounded_3dm.
Proof.
  apply (@cover_verifier _ three_dm_as_code valid_3dm three_dm_test elements triples);
    [|known | known | |].
  - unfold three_dm_test, positions, triple_at. program.
  - apply three_dm_test_iff.
  - intros I valid. apply valid.
Qed.
