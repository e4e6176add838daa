(** Section 6: the markers are small, and so is all that is made of them. *)

From Coq Require Import Lia List Permutation ZArith Znumtheory.
From Pinwheel Require Import counting statement primes chebyshev proof_3_reduction.
Open Scope Z_scope.

(** * The bound P *)

Lemma bit_length_spec k : 0 < k -> 0 < bit_length k /\ k < 2 ^ bit_length k.
Proof.
  intros Hk. pose proof (Z.log2_nonneg k). split; [unfold bit_length; lia | now apply Z.log2_spec].
Qed.

Lemma square_below_power l : 4 <= l -> l * l <= 2 ^ l.
Proof.
  revert l. apply Z.le_ind; [now intros ? ? -> | easy |].
  intros l Hl IH. rewrite Z.pow_succ_r; nia.
Qed.

(** With l the bit length of 6n, P^2 <= 2^3l, and so P^4n <= 2^P. *)
Lemma primes_below_bound n : 2 <= n -> 4 * n <= prime_count (marker_bound n).
Proof.
  intros Hn. destruct (bit_length_spec (6 * n)) as [_ fits]; [lia|].
  assert (long : 4 <= bit_length (6 * n)).
  { apply (Z.add_le_mono_r 3 _ 1), (Z.log2_le_mono 8). lia. }
  pose proof (eq_refl : marker_bound n = 6 * n * bit_length (6 * n)) as E.
  revert E fits long. generalize (marker_bound n), (bit_length (6 * n)). intros P l E fits long.
  assert (large : 4 < P) by nia.
  assert (square : P ^ 2 <= (2 ^ l) ^ 3).
  { replace (P ^ 2) with (6 * n * (6 * n) * (l * l)) by (subst P; ring).
    replace ((2 ^ l) ^ 3) with (2 ^ l * 2 ^ l * 2 ^ l) by ring.
    apply Z.mul_le_mono_nonneg; [lia | nia | lia | now apply square_below_power]. }
  assert (power : P ^ (4 * n) <= 2 ^ P).
  { replace (4 * n) with (2 * (2 * n)) by lia.
    replace (2 ^ P) with (2 ^ (l * 3 * (2 * n))) by (f_equal; lia).
    rewrite !(Z.pow_mul_r _ _ (2 * n)), (Z.pow_mul_r 2 l) by lia. apply Z.pow_le_mono_l. lia. }
  pose proof (prime_count_nonneg P). apply Z.lt_succ_r, (Z.pow_lt_mono_r_iff P); [lia..|].
  rewrite Z.pow_succ_r by easy. pose proof (chebyshev P). pose proof (Z.pow_pos_nonneg 2 P). nia.
Qed.

Lemma marker_bound_mono a b : 0 < a <= b -> 0 < marker_bound a <= marker_bound b.
Proof.
  intros H. unfold marker_bound, bit_length.
  pose proof (Z.log2_nonneg (6 * a)). pose proof (Z.log2_le_mono (6 * a) (6 * b)). nia.
Qed.

Lemma length_bound_mono a b : 0 < a <= b -> length_bound a <= length_bound b.
Proof.
  intros H. pose proof (marker_bound_mono a b H).
  apply Z.mul_le_mono_nonneg; [lia | nia | apply Z.pow_nonneg | apply Z.pow_le_mono_l]; lia.
Qed.

Lemma length_bound_polynomial n : 0 < n -> length_bound n <= (5 * n) ^ 14.
Proof.
  intros Hn. assert (short : Z.log2 (6 * n) < 3 * n).
  { apply Z.log2_lt_pow2; [lia|]. rewrite Z.pow_mul_r by lia. change (2 ^ 3) with 8.
    replace n with (Z.succ (n - 1)) at 2 by lia. rewrite Z.pow_succ_r by lia.
    pose proof (Z.pow_gt_lin_r 8 (n - 1)). lia. }
  transitivity (9 * n ^ 2 * (18 * n ^ 2) ^ 6).
  - apply Z.mul_le_mono_nonneg_l, Z.pow_le_mono_l; [lia|].
    pose proof (Z.log2_nonneg (6 * n)). unfold marker_bound, bit_length. nia.
  - replace (9 * n ^ 2 * (18 * n ^ 2) ^ 6) with (9 * 18 ^ 6 * n ^ 14) by ring.
    rewrite Z.pow_mul_l. apply Z.mul_le_mono_nonneg_r; [apply Z.pow_nonneg|]; lia.
Qed.

(** * The markers *)

Lemma sum_over_vertices n f c :
  (forall v, In v (vertices n) -> f v <= c) -> sum f (vertices n) <= 3 * Z.of_nat n * c.
Proof.
  intros H%sum_le. now rewrite sum_const, vertex_count in H.
Qed.

(** Count the incidences between vertices and triples in both ways. *)
Lemma few_triples n Ts : sparse n Ts -> count Ts <= 3 * Z.of_nat n.
Proof.
  intros valid. set (X := map (pair PX) (seq 0 n)).
  transitivity (sum (fun T => sum (fun v => Z.b2z (holds v T)) X) Ts).
  - rewrite <- (Z.mul_1_r (count Ts)). unfold count. rewrite <- sum_const. apply sum_le.
    intros T HT%(in_range n Ts valid T PX).
    replace 1 with (Z.b2z (holds (PX, corner T PX) T)) by now rewrite (proj2 (holds_iff _ _ _)).
    apply (term_le_sum (fun v => Z.b2z (holds v T))); [intros v _; now destruct holds|].
    apply in_map, in_seq. lia.
  - rewrite sum_swap. unfold X. rewrite sum_map.
    transitivity (sum (fun _ => 3) (seq 0 n)); [|rewrite sum_const, seq_length; lia].
    apply sum_le. intros i [_ Hi]%in_seq. rewrite sum_counts.
    pose proof (one_to_three n Ts valid (PX, i) (proj2 (in_vertices _ _ _) Hi)) as few.
    unfold occurrences in few. lia.
Qed.

Lemma marker_index Ts p : forall b, 1 < b ->
  In p (map snd (mark_above b Ts)) -> prime_count p <= prime_count b + count Ts.
Proof.
  unfold count. induction Ts as [|T Ts IH]; intros b Hb; [easy|].
  pose proof (prime_count_next b Hb). destruct (successive_primes b Hb) as (_ & ? & _).
  cbn [mark_above map snd length]. intros [<-|?%IH]; lia.
Qed.

Lemma product_bound M v P : 0 < P -> (forall p, In p (map snd M) -> 0 < p <= P) ->
  marker_product M v <= P ^ Z.of_nat (occurrences v (map fst M)).
Proof.
  intros HP. unfold occurrences. induction M as [|[T p] M IH]; [easy|].
  change (marker_product ((T, p) :: M) v)
    with (if holds v T then p * marker_product M v else marker_product M v).
  cbn [map fst snd filter In]. intros small. destruct (holds v T); [|auto].
  cbn [length]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  apply Z.mul_le_mono_nonneg; [apply Z.lt_le_incl, small | apply small | | apply IH]; auto.
  apply Z.lt_le_incl, product_positive. intros. apply small. auto.
Qed.

(** * The blocks *)

Lemma unary_as_sum A : (forall a, In a A -> 0 < a) -> count (unary A) = sum (fun a => a + 1) A.
Proof.
  intros positive. unfold unary. rewrite count_as_sum, sum_flat_map. apply sum_ext.
  intros a ?%positive. rewrite sum_app, sum_repeat. cbn [sum]. lia.
Qed.

Section Sizes.
  Variables (size : nat) (Ts : list triple) (b : Z).
  Hypotheses (valid : sparse size Ts) (floor : 3 <= b <= Z.max 3 (Z.of_nat size)).

  Let n := Z.of_nat size.
  Let M := mark_above b Ts.
  Let m := marker_product M.
  Let V := vertices size.
  Let A := periods size M.

  Lemma marks_good : good_marking Ts M.
  Proof. now apply mark_above_is_good. Qed.

  Lemma markers_small p : In p (map snd M) -> prime_count p <= 6 * n /\ p <= marker_bound n.
  Proof.
    intros marker. pose proof (nonempty _ _ valid).
    destruct (markers_prime Ts M marks_good p marker) as [Hp _].
    apply marker_index in marker; [|lia]. pose proof (few_triples size Ts valid) as few.
    fold n in few, floor. pose proof (prime_count_below b). split; [lia|].
    assert (prime_count p <= prime_count (marker_bound n)).
    { destruct (Z.eq_dec n 1) as [E|]; [|pose proof (primes_below_bound n); lia].
      replace (prime_count (marker_bound n)) with 7 by now rewrite E, prime_count_as_window. lia. }
    apply Z.nlt_ge. intros above. pose proof (marker_bound_mono n n).
    pose proof (prime_count_grows (marker_bound n) p ltac:(lia) Hp). lia.
  Qed.

  Lemma products_small v : In v V -> 3 < m v <= marker_bound n ^ 3.
  Proof.
    intros Hv. pose proof (nonempty _ _ valid).
    split; [exact (product_above_three size Ts M valid marks_good v Hv)|].
    destruct (marker_bound_mono n n) as [HP _]; [lia|]. etransitivity.
    - apply (product_bound M v _ HP). intros p marker.
      destruct (markers_prime Ts M marks_good p marker), (markers_small p marker). lia.
    - apply Z.pow_le_mono_r; [easy|]. unfold M. destruct (mark_above_spec Ts b) as [-> _]; [lia|].
      pose proof (one_to_three size Ts valid v Hv). lia.
  Qed.

  Lemma sum_over_blocks f : sum f A = sum (fun v => f (n * m v) + (m v - 3) * f (3 * n * m v)) V.
  Proof.
    unfold A. rewrite periods_by_block, sum_flat_map. apply sum_ext. intros v Hv%products_small.
    unfold block_periods. cbn [sum]. now rewrite sum_repeat, Z2Nat.id by (fold m; lia).
  Qed.

  Lemma tasks_few : count A = sum (fun v => m v - 2) V /\ count A <= 3 * n * marker_bound n ^ 3.
  Proof.
    rewrite count_as_sum, sum_over_blocks. split; [apply sum_ext; lia|].
    apply sum_over_vertices. intros v Hv%products_small. lia.
  Qed.

  Lemma periods_small : (forall v, In v V -> In (3 * n * m v) A) /\
    forall a, In a A -> exists v, In v V /\ a <= 3 * n * m v <= 3 * n * marker_bound n ^ 3.
  Proof.
    unfold A. rewrite periods_by_block. fold n m V. setoid_rewrite in_flat_map. split.
    - intros v Hv. exists v. split; [easy|]. right. apply products_small in Hv as [? _].
      destruct (Z.to_nat (m v - 3)) eqn:E; [lia | now left].
    - intros a (v & Hv & listed). exists v. split; [easy|]. apply products_small in Hv.
      revert Hv. generalize (marker_bound n ^ 3). destruct listed as [<-| ->%repeat_spec]; nia.
  Qed.

  Lemma unary_short : count (unary A) = sum (fun v => m v - 2 + n * m v * (3 * m v - 8)) V /\
    count (unary A) <= length_bound n.
  Proof.
    rewrite unary_as_sum, sum_over_blocks by apply (periods_instance size Ts M valid marks_good).
    split; [apply sum_ext; lia|].
    replace (length_bound n) with (3 * n * (3 * n * (marker_bound n ^ 3) ^ 2))
      by (unfold length_bound; ring).
    apply sum_over_vertices. intros v Hv%products_small. revert Hv.
    generalize (marker_bound n ^ 3), (m v). intros top k Hk.
    pose proof (n_positive size Ts valid : 0 < n). transitivity (3 * n * k ^ 2); [nia|].
    apply Z.mul_le_mono_nonneg_l, Z.pow_le_mono_l; lia.
  Qed.
End Sizes.

Theorem few_triangles : Claim.few_triangles.
Proof. intros G valid%triangles_sparse. now apply few_triples. Qed.

Theorem prime_index : Claim.prime_index.
Proof. intros G valid%triangles_sparse p. apply markers_small; [easy | lia]. Qed.

Theorem prime_bound : Claim.prime_bound.
Proof.
  intros G valid%triangles_sparse.
  split; [intros p; apply markers_small | intros v; apply products_small]; (easy || lia).
Qed.

Theorem task_count : Claim.task_count.
Proof. intros G valid%triangles_sparse. apply tasks_few; [easy | lia]. Qed.

Theorem largest_period : Claim.largest_period.
Proof. intros G valid%triangles_sparse. apply periods_small; [easy | lia]. Qed.

Theorem unary_length : Claim.unary_length.
Proof. intros G valid%triangles_sparse. apply unary_short; [easy | lia]. Qed.
