(** Each link of the chain is computed by a program. *)

From Coq Require Import Bool Lia List ZArith Znumtheory.
From Pinwheel Require Import counting statement primes computable proof_3_reduction proof_6_size.
From Pinwheel Require Import proof_formula_clauses proof_time_model.
Import ListNotations.
Open Scope nat_scope.

(** * From a formula to 3DM *)

(** In this file an integer is always a literal. *)
#[global] Instance literal_as_code : Code Z := literal_code.

Definition is_positive (l : Z) := (0 <? l)%Z.
Definition same_variable (a b : Z) := (Z.abs a =? Z.abs b)%Z.

Lemma is_positive_computable : computable is_positive.
Proof. now exists (First Input). Qed.
Lemma variable_bits_computable : computable variable_bits.
Proof. now exists Second. Qed.
#[local] Hint Resolve is_positive_computable variable_bits_computable : programs.

Lemma variable_bits_iff a b : variable_bits a = variable_bits b <-> Z.abs a = Z.abs b.
Proof.
  assert (some : forall k, bits k <> []) by now intros [].
  assert (injective : forall j k, bits j = bits k -> j = k).
  { induction j as [j IH|j IH|]; intros [k|k|] [=]; try (f_equal; now auto);
      exfalso; eapply some; eauto. }
  split; [|destruct a, b; cbn; congruence].
  destruct a, b; cbn; intros E; try (f_equal; now auto); exfalso; eapply some; eauto.
Qed.

Lemma same_variable_computable : computable2 same_variable.
Proof.
  same_as (fun a b => let l := variable_bits a in let k := variable_bits b in
    (length l =? length k) &&
    forallb (fun i => if nth i l false then nth i k false else negb (nth i k false))
      (seq 0 (length l))).
  intros a b. apply eq_true_iff_eq. unfold same_variable. cbv zeta.
  rewrite Z.eqb_eq, <- variable_bits_iff, andb_true_iff, Nat.eqb_eq, forallb_forall. split.
  - intros ->. split; [easy|]. intros i _. now destruct (nth _ _ _).
  - intros [E alike]. apply (nth_ext _ _ false false E). intros i Hi.
    specialize (alike i ltac:(apply in_seq; lia)). now do 2 destruct (nth _ _ _).
Qed.

Lemma concat_computable : computable (@concat Z).
Proof.
  same_as (fun C : list (list Z) => flat_map (fun c => c) C).
  intros C. now rewrite flat_map_concat_map, map_id.
Qed.

Definition clause_of i := i / 3.

Lemma clause_of_computable : computable clause_of.
Proof.
  same_as (fun i => length (filter (fun j => 3 * j + 3 <=? i) (seq 0 i))). intros i.
  pose proof (Nat.div_mod i 3). pose proof (Nat.mod_upper_bound i 3). unfold clause_of.
  enough (E : forall n, length (filter (fun j => 3 * j + 3 <=? i) (seq 0 n)) = Nat.min n (i / 3))
    by (rewrite E; lia).
  induction n as [|n IH]; [easy|]. rewrite seq_S, filter_app, app_length, IH. cbn [filter].
  destruct (Nat.leb_spec (3 * (0 + n) + 3) i); cbn [length]; lia.
Qed.
#[local] Hint Resolve same_variable_computable concat_computable clause_of_computable : programs.

Lemma literal_at_computable : computable2 literal_at.
Proof. unfold literal_at. program. Qed.
#[local] Hint Resolve literal_at_computable : programs.

Lemma following_computable : computable2 following.
Proof.
  now same_as (fun (C : formula) i =>
    let ring := filter (fun j => same_variable (literal_at C j) (literal_at C i))
                  (seq 0 (3 * length C)) in
    hd i (filter (fun j => i <? j) ring ++ ring)).
Qed.
#[local] Hint Resolve following_computable : programs.

Lemma clause_triple_computable : computable2 clause_triple.
Proof.
  change clause_triple with (fun C i =>
    (tip i (is_positive (literal_at C i)), s_at C (clause_of i), t_at C (clause_of i))).
  unfold tip, s_at, t_at. program.
Qed.
#[local] Hint Resolve clause_triple_computable : programs.

Lemma one_copy_computable : computable one_copy.
Proof. unfold one_copy, places, ring_triple, tip, a_at, b_at. program. Qed.
#[local] Hint Resolve one_copy_computable : programs.

Lemma rings_computable : computable rings.
Proof. unfold rings, three_copies, rotate, spare_triple. program. Qed.

Lemma fill_clause_computable : computable fill_clause.
Proof.
  same_as (fun c : clause => let a := nth 0 c 0%Z in let b := nth 1 c a in
    if 0 =? length c then [[1; 1; 1]; [-1; -1; -1]]%Z else
    if length c <=? 2 then [[a; b; b]] else [c]).
  now intros [|? [|? [|]]].
Qed.
#[local] Hint Resolve rings_computable fill_clause_computable : programs.

(** A 3-CNF formula has no clause to split. *)
Theorem formula_to_3dm_program : Claim.formula_to_3dm_program.
Proof.
  assert (computable (fun F : formula =>
    rings (if 0 =? length F then [[1; -1; 1]]%Z else flat_map (fun c => fill_clause c) F)))
    as [p computes] by program.
  exists p. split; [apply every_program_is_polynomial|]. intros F short.
  etransitivity; [apply computes|]. unfold I_of, full_clauses. rewrite split_nothing by easy.
  now destruct F.
Qed.

(** * From 3DM to a graph *)

Lemma others_computable : computable others.
Proof. same_as (fun d => nth (rank d) [(PY, PZ); (PX, PZ)] (PX, PY)). now intros []. Qed.
#[local] Hint Resolve others_computable : programs.

Lemma private_computable : computable3 private.
Proof. unfold private. program. Qed.
Lemma element_computable : computable3 element.
Proof. unfold element. program. Qed.
#[local] Hint Resolve private_computable element_computable : programs.

Theorem three_dm_to_graph_program : Claim.three_dm_to_graph_program.
Proof.
  assert (computable G_of) as [p computes] by (unfold G_of, gadget, diamond, apex; program).
  exists p. split; [apply every_program_is_polynomial | exact computes].
Qed.

(** * From triples to periods

    The model has no search and no product of a list. So the markers are read from a list of all
    the primes in a range that Equation (7) shows to be long enough, and a marker product has its
    three factors written out. *)

Definition has_no_factors p :=
  (2 <=? p) && forallb (fun d => forallb (fun e => negb (d * e =? p)) (seq 0 p)) (seq 0 p).

Lemma has_no_factors_iff p : has_no_factors p = true <-> prime (Z.of_nat p).
Proof.
  unfold has_no_factors. rewrite <- prime_alt, andb_true_iff, Nat.leb_le, forallb_forall.
  setoid_rewrite forallb_forall. setoid_rewrite in_seq. setoid_rewrite negb_true_iff.
  setoid_rewrite Nat.eqb_neq. split; intros [two none]; (split; [lia|]).
  - intros d Hd [e E]. assert (0 < e < Z.of_nat p)%Z by nia.
    apply (none (Z.to_nat d) ltac:(lia) (Z.to_nat e)); nia.
  - intros d Hd e He E. apply (none (Z.of_nat d)); [nia | exists (Z.of_nat e); lia].
Qed.

Definition primes_after b span := filter (fun p => has_no_factors p) (seq (S b) span).

Lemma primes_after_next p span : forall b, 1 < b ->
  next_prime (Z.of_nat b) = Z.of_nat p -> p <= b + span ->
  primes_after b span = p :: primes_after p (b + span - p).
Proof.
  intros b Hb E near. destruct (successive_primes (Z.of_nat b)) as (Hp & above & least); [lia|].
  rewrite E in *. unfold primes_after.
  replace span with (p - S b + S (b + span - p)) at 1 by lia.
  rewrite seq_app, filter_app. replace (S b + (p - S b)) with p by lia. cbn [seq filter].
  apply has_no_factors_iff in Hp as ->. set (skipped := filter _ (seq (S b) _)).
  destruct skipped as [|q ?] eqn:F; [easy|].
  assert (H : In q skipped) by (rewrite F; now left).
  apply filter_In in H as [?%in_seq ?%has_no_factors_iff%least]; lia.
Qed.

Definition listed_marks b span (Ts : list triple) :=
  map (fun j => (nth j Ts (0, 0, 0), nth j (primes_after b span) 0)) (seq 0 (length Ts)).
Definition as_marking (M : list (triple * nat)) : marking :=
  map (fun e => (fst e, Z.of_nat (snd e))) M.

Lemma same_marks Ts : forall b span, 1 < b ->
  (forall p, In p (map snd (mark_above (Z.of_nat b) Ts)) -> (p <= Z.of_nat (b + span))%Z) ->
  mark_above (Z.of_nat b) Ts = as_marking (listed_marks b span Ts).
Proof.
  induction Ts as [|T Ts IH]; intros b span Hb; [easy|]. cbn [mark_above map snd].
  destruct (successive_primes (Z.of_nat b)) as (_ & above & _); [lia|].
  destruct (Z_of_nat_complete (next_prime (Z.of_nat b))) as [p E]; [lia|]. rewrite E in *.
  intros small. pose proof (small _ (in_eq _ _)). unfold listed_marks.
  rewrite (primes_after_next p), (IH p (b + span - p)); try lia.
  - unfold as_marking, listed_marks. cbn [length seq map]. now rewrite <- seq_shift, !map_map.
  - intros q Hq. specialize (small q (or_intror Hq)). lia.
Qed.

Definition three_factors (M : list (triple * nat)) v :=
  let ps := map (fun e => snd e) (filter (fun e => holds v (fst e)) M) in
  nth 0 ps 1 * nth 1 ps 1 * nth 2 ps 1.

Lemma same_product M v : occurrences v (map fst (as_marking M)) <= 3 ->
  marker_product (as_marking M) v = Z.of_nat (three_factors M v).
Proof.
  unfold three_factors, occurrences, as_marking. rewrite map_map, filter_map_length. cbn [fst].
  replace (marker_product _ v) with
    (Z.of_nat (fold_right Nat.mul 1 (map snd (filter (fun e => holds v (fst e)) M)))).
  - destruct (filter _ M) as [|a [|b [|c [|]]]]; cbn [length map fold_right nth]; lia.
  - unfold marker_product. induction M as [|[T p] M IH]; [easy|].
    cbn [map filter fold_right fst snd]. rewrite <- IH.
    destruct (holds v T); [apply Nat2Z.inj_mul | easy].
Qed.

Definition listed_periods n b Ts :=
  flat_map (fun v => let m := three_factors (listed_marks b (36 * n * n) Ts) v in
                     n * m :: repeat (3 * n * m) (m - 3)) (vertices n).

Lemma listed_periods_computable : computable3 listed_periods.
Proof.
  assert (computable3 listed_marks) by (unfold listed_marks, primes_after, has_no_factors; program).
  assert (computable2 three_factors) by (unfold three_factors; program).
  unfold listed_periods. program.
Qed.
#[local] Hint Resolve listed_periods_computable : programs.

Lemma same_periods n b Ts : sparse n Ts -> 3 <= b <= Nat.max 3 n ->
  code (listed_periods n b Ts) = periods_code (periods n (mark_above (Z.of_nat b) Ts)).
Proof.
  intros valid floor. unfold periods_code, list_code. rewrite <- (map_map Z.to_nat number).
  apply (f_equal (fun l => List (map number l))).
  assert (marks : mark_above (Z.of_nat b) Ts = as_marking (listed_marks b (36 * n * n) Ts)).
  { apply same_marks; [lia|]. intros p [_ small]%(markers_small n Ts _ valid); [|lia].
    pose proof (nonempty _ _ valid). pose proof (Z.log2_lt_lin (6 * Z.of_nat n)).
    unfold marker_bound, bit_length in small. nia. }
  rewrite periods_by_block. unfold listed_periods.
  rewrite !flat_map_concat_map, concat_map, map_map. f_equal. apply map_ext_in. intros v Hv.
  rewrite marks, same_product.
  - generalize (three_factors (listed_marks b (36 * n * n) Ts) v). intros m.
    unfold block_periods. cbv zeta. cbn [map]. f_equal; [lia|].
    replace (Z.to_nat (Z.of_nat m - 3)) with (m - 3) by lia.
    induction (m - 3); cbn [repeat map]; f_equal; [lia | easy].
  - rewrite <- marks. destruct (mark_above_spec Ts (Z.of_nat b)) as [-> _]; [lia | now apply valid].
Qed.

Theorem graph_to_periods_program : Claim.graph_to_periods_program.
Proof.
  assert (computable (fun G => listed_periods (size G) (3 + (size G - 3)) (triangles G)))
    as [p computes] by program.
  exists p. split; [apply every_program_is_polynomial|]. intros G valid%triangles_sparse.
  etransitivity; [apply computes|]. rewrite same_periods by (easy || lia).
  unfold A_of, mark. do 3 f_equal. lia.
Qed.

Theorem direct_program : Claim.direct_program.
Proof.
  assert (computable (fun I => listed_periods (elements I) 3 (triples I)))
    as [p computes] by program.
  exists p. split; [apply every_program_is_polynomial|]. intros I valid%triples_sparse.
  etransitivity; [apply computes|]. apply (same_periods _ 3); [easy | lia].
Qed.
