(** There are enough primes. A common multiple of 1, ..., N is at least 2^N / 4, and one such is a
    product of a power, at most N, of each prime up to N. *)

From Coq Require Import Lia List ZArith Znumtheory.
From Pinwheel Require Import counting statement primes.
Open Scope Z_scope.

(** * Counting primes *)

Lemma prime_count_as_window N : prime_count N = window (fun p => Z.b2z (is_prime p)) 1 N.
Proof.
  unfold prime_count, count, window, slots.
  rewrite sum_counts, <- seq_shift, !filter_map_length. do 2 f_equal. apply filter_ext. intros i.
  replace (1 + Z.of_nat i) with (Z.of_nat (S i)) by lia. apply Bool.eq_true_iff_eq.
  rewrite is_prime_iff. now destruct prime_dec.
Qed.

Lemma prime_count_succ N : 0 <= N ->
  prime_count (Z.succ N) = prime_count N + Z.b2z (is_prime (Z.succ N)).
Proof. intros HN. now rewrite !prime_count_as_window, window_succ, Z.add_1_l. Qed.

Lemma prime_count_nonneg N : 0 <= prime_count N.
Proof. apply Nat2Z.is_nonneg. Qed.

Lemma prime_count_below N : 1 <= N -> prime_count N < N.
Proof.
  revert N. apply Z.le_ind; [now intros ? ? -> | now rewrite prime_count_as_window |].
  intros N HN IH. rewrite prime_count_succ by lia. destruct (is_prime _); cbn [Z.b2z]; lia.
Qed.

Lemma prime_count_between a b : 0 <= a <= b ->
  prime_count b = prime_count a + window (fun p => Z.b2z (is_prime p)) (1 + a) (b - a).
Proof. intros. rewrite !prime_count_as_window, <- window_split, Zplus_minus; lia. Qed.

Lemma prime_count_grows a p : 0 <= a < p -> prime p -> prime_count a < prime_count p.
Proof.
  intros Ha Hp%is_prime_iff. rewrite (prime_count_between a p) by lia.
  enough (Z.b2z (is_prime p) <= window (fun p => Z.b2z (is_prime p)) (1 + a) (p - a))
    by (rewrite Hp in *; cbn [Z.b2z] in *; lia).
  apply (term_le_sum (fun p => Z.b2z (is_prime p))); [|apply in_slots; lia].
  intros q _. now destruct (is_prime q).
Qed.

Lemma prime_count_next b : 1 < b -> prime_count (next_prime b) = prime_count b + 1.
Proof.
  intros Hb. destruct (successive_primes b Hb) as (next%is_prime_iff & above & least).
  rewrite <- (Z.succ_pred (next_prime b)), prime_count_succ, Z.succ_pred, next by lia.
  rewrite (prime_count_between b), (window_const _ _ _ 0); cbn [Z.b2z]; try lia.
  intros p Hp. destruct (is_prime p) eqn:E; [|easy]. apply is_prime_iff, least in E; lia.
Qed.

(** * Every common multiple is large *)

Fixpoint factorial (k : nat) : Z := match k with O => 1 | S j => Z.of_nat k * factorial j end.

Lemma factorial_positive k : 0 < factorial k.
Proof. induction k; cbn [factorial]; lia. Qed.

Lemma factorial_divides N L : (forall d, 0 < d <= N -> (d | L)) ->
  forall b a, Z.of_nat (a + b) < N -> (factorial (S (a + b)) | L * factorial a * factorial b).
Proof.
  intros multiple. induction b as [|b IH]; intros a small.
  - rewrite Nat.add_0_r, Z.mul_1_r. apply Z.mul_divide_mono_r, multiple. lia.
  - replace (L * factorial a * factorial (S b)) with
      (Z.of_nat (S (S a + b)) * (L * factorial a * factorial b) - L * factorial (S a) * factorial b)
      by (cbn [factorial]; lia).
    rewrite <- Nat.add_succ_comm. apply Z.divide_sub_r; [apply Z.mul_divide_mono_l|]; apply IH; lia.
Qed.

Lemma middle_large m : 4 ^ Z.of_nat m * (factorial m * factorial m) <= factorial (S (m + m)).
Proof.
  induction m as [|m IH]; [easy|]. rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  rewrite Nat.add_succ_r. cbn [Nat.add].
  pose proof (factorial_positive (S (m + m))). set (f := factorial (S (m + m))) in *.
  change (factorial (S (S (S (m + m)))))
    with (Z.of_nat (S (S (S (m + m)))) * (Z.of_nat (S (S (m + m))) * f)).
  apply (Z.mul_le_mono_nonneg_l _ _ (4 * Z.of_nat (S m) * Z.of_nat (S m))) in IH; [|lia].
  cbn [factorial]. clearbody f. etransitivity; [etransitivity; [|exact IH]|]; [lia | nia].
Qed.

Lemma multiple_large N L : 0 < N -> 0 < L -> (forall d, 0 < d <= N -> (d | L)) -> 2 ^ N <= 4 * L.
Proof.
  intros HN HL multiple.
  assert (exists m, 2 * Z.of_nat m < N <= 2 * Z.succ (Z.of_nat m)) as [m half].
  { exists (Z.to_nat ((N - 1) / 2)). Z.div_mod_to_equations. lia. }
  pose proof (factorial_positive m).
  assert (4 ^ Z.of_nat m <= L).
  { apply (Z.mul_le_mono_pos_r _ _ (factorial m * factorial m)); [lia|].
    rewrite middle_large, Z.mul_assoc. apply Z.divide_pos_le; [nia|].
    apply (factorial_divides N L multiple). lia. }
  transitivity (2 ^ (2 * Z.succ (Z.of_nat m))); [now apply Z.pow_le_mono_r|].
  rewrite Z.pow_mul_r, Z.pow_succ_r by lia. change (2 ^ 2) with 4. lia.
Qed.

(** * One common multiple is small *)

(** w is the largest power of p up to N, and e is d without its factors p. *)
Lemma largest_power p N : 1 < p -> 0 < N -> exists w, 0 < w <= N /\
  forall d, 0 < d <= N -> exists e, 0 < e /\ (e | d) /\ ~ (p | e) /\ (d | w * e).
Proof.
  intros Hp. induction N as [N IH] using (well_founded_ind (Z.lt_wf 0)). intros HN.
  destruct (Z.lt_ge_cases N p).
  - exists 1. split; [lia|]. intros d Hd. exists d. rewrite Z.mul_1_l.
    repeat split; try easy. intros ?%Z.divide_pos_le; lia.
  - pose proof (Z.mul_div_le N p). pose proof (Z.div_str_pos N p). pose proof (Z.div_lt N p).
    destruct (IH (N / p)) as (w & Hw & strips); [lia..|]. exists (w * p). split; [nia|].
    intros d Hd. destruct (Zdivide_dec p d) as [[c ->]|].
    + destruct (strips c) as (e & ? & ? & ? & [k ?]).
      { split; [nia | apply Z.div_le_lower_bound; lia]. }
      exists e. repeat split; auto using Z.divide_mul_l. exists k. nia.
    + exists d. repeat split; try easy. apply Z.divide_factor_r.
Qed.

Lemma multiple_small N : 0 < N -> forall k, 0 <= k -> exists L, 0 < L <= N ^ prime_count k /\
  forall d, 0 < d <= N -> (forall p, prime p -> (p | d) -> p <= k) -> (d | L).
Proof.
  intros HN. apply natlike_ind.
  - exists 1. split; [easy|]. intros d Hd smooth. replace d with 1; [easy|].
    destruct (Z.eq_dec d 1); [easy|]. destruct (prime_factor d) as (p & Hp & ?%smooth); try lia.
    + apply prime_ge_2 in Hp. lia.
    + easy.
  - intros k Hk (L & HL & multiple). rewrite prime_count_succ by easy.
    destruct (is_prime (Z.succ k)) eqn:E; cbn [Z.b2z].
    + apply is_prime_iff, prime_ge_2 in E.
      destruct (largest_power (Z.succ k) N) as (w & Hw & strips); [lia..|]. exists (w * L).
      rewrite Z.add_1_r, Z.pow_succ_r by apply prime_count_nonneg. split; [nia|].
      intros d Hd smooth. destruct (strips d Hd) as (e & He & part & free & whole).
      apply (Z.divide_trans _ _ _ whole), Z.mul_divide_mono_l, multiple.
      * apply Z.divide_pos_le in part; lia.
      * intros p Hp factor. assert (p <> Z.succ k) by congruence.
        specialize (smooth p Hp (Z.divide_trans _ _ _ factor part)). lia.
    + exists L. rewrite Z.add_0_r. split; [easy|]. intros d Hd smooth. apply multiple; [easy|].
      intros p Hp ?%(smooth p Hp). apply is_prime_iff in Hp.
      assert (p <> Z.succ k) by congruence. lia.
Qed.

Theorem chebyshev : Claim.chebyshev.
Proof.
  intros N HN. destruct (multiple_small N HN N) as (L & HL & multiple); [lia|].
  enough (2 ^ N <= 4 * L) by lia. apply multiple_large; [easy..|].
  intros d Hd. apply multiple; [easy|]. intros p _ ?%Z.divide_pos_le; lia.
Qed.
