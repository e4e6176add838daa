(** The search for markers finds the next prime. By Euclid's argument it looks far enough. *)

From Coq Require Import Bool Lia List ZArith Znumtheory.
From Pinwheel Require Import statement.
Open Scope Z_scope.

Lemma no_divisor_iff tries p : forall from, 0 < from ->
  no_divisor tries from p = true <-> forall d, from <= d < from + Z.of_nat tries -> ~ (d | p).
Proof.
  induction tries as [|k IH]; intros from positive; cbn [no_divisor]; [split; [lia | easy]|].
  destruct (Z.eqb_spec (p mod from) 0) as [E|E]; rewrite Z.mod_divide in E by lia.
  - split; [easy|]. intros none. destruct (none from); [lia | easy].
  - rewrite IH by lia. split; intros none d Hd; [destruct (Z.eq_dec d from) as [->|]; [easy|]|];
      apply none; lia.
Qed.

Lemma is_prime_iff p : is_prime p = true <-> prime p.
Proof.
  unfold is_prime. rewrite andb_true_iff, Z.ltb_lt, no_divisor_iff, <- prime_alt by easy.
  split; intros [Hp none]; (split; [easy|]).
  - assert (small : forall d, 1 < d -> d * d <= p -> ~ (d | p)).
    { intros d Hd root%Z.sqrt_le_square; try apply none; lia. }
    intros d Hd [k E]. destruct (Z.le_ge_cases d k).
    + apply (small d); [lia | nia | now exists k].
    + assert (1 < k) by nia. apply (small k); [lia | nia | exists d; lia].
  - intros d Hd. pose proof (Z.sqrt_lt_lin p Hp). apply none. lia.
Qed.

Lemma first_prime_spec depth : forall from,
  match first_prime depth from with
  | Some p => prime p /\ from <= p /\ forall q, prime q -> from <= q -> p <= q
  | None => forall q, prime q -> from <= q -> from + 2 ^ Z.of_nat depth <= q
  end.
Proof.
  induction depth as [|d IH]; intros from; cbn [first_prime].
  - destruct (is_prime from) eqn:E; [now apply is_prime_iff in E|].
    intros q Hq%is_prime_iff. assert (q <> from) by congruence. cbn. lia.
  - pose proof (IH from) as low. destruct (first_prime d from); [easy|].
    specialize (IH (from + 2 ^ Z.of_nat d)). destruct (first_prime d _).
    + destruct IH as (? & ? & ?). split; [easy|]. split; [lia | auto].
    + intros q Hq Hfrom. specialize (IH q Hq (low q Hq Hfrom)).
      rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia.
Qed.

Lemma prime_factor a : 1 < a -> exists p, prime p /\ (p | a).
Proof.
  induction a as [a IH] using (well_founded_ind (Z.lt_wf 0)). intros Ha.
  destruct (prime_dec a) as [|composite]; [eauto using Z.divide_refl|].
  destruct (not_prime_divide a Ha composite) as (d & Hd & divides).
  destruct (IH d) as (p & ? & ?); [lia | lia | eauto using Z.divide_trans].
Qed.

Lemma small_factorial b :
  0 <= b -> exists f, 0 < f <= b ^ b /\ forall d, 0 < d <= b -> (d | f).
Proof.
  revert b. apply natlike_ind; [exists 1; split; [easy | lia]|].
  intros b Hb (f & Hf & divides). exists (Z.succ b * f). split.
  - rewrite Z.pow_succ_r by easy. pose proof (Z.pow_le_mono_l b (Z.succ b) b). nia.
  - intros d Hd. destruct (Z.eq_dec d (Z.succ b)) as [->|]; [apply Z.divide_factor_l|].
    apply Z.divide_mul_r, divides. lia.
Qed.

Lemma euclid b : 0 <= b -> exists p, prime p /\ b < p <= b ^ b + 1.
Proof.
  intros (f & Hf & divides)%small_factorial.
  destruct (prime_factor (f + 1)) as (p & Hp & factor); [lia|]. pose proof (prime_ge_2 p Hp).
  exists p. split; [easy|]. split; [|apply Z.divide_pos_le in factor; lia].
  apply Z.nle_gt. intros small.
  apply Z.divide_add_cancel_r, Z.divide_pos_le in factor; [lia | lia | apply divides; lia].
Qed.

Theorem successive_primes : Claim.successive_primes.
Proof.
  intros b Hb. unfold next_prime.
  pose proof (first_prime_spec (Z.to_nat (Z.log2_up b * b)) (b + 1)) as spec.
  destruct (first_prime _ _).
  - destruct spec as (? & ? & least). split; [easy|]. split; [lia|].
    intros. apply least; [easy | lia].
  - exfalso. destruct (euclid b) as (p & Hp & near); [lia|]. specialize (spec p Hp).
    pose proof (Z.log2_up_nonneg b). pose proof (Z.log2_up_spec b Hb).
    rewrite Z2Nat.id, Z.pow_mul_r in spec by lia.
    pose proof (Z.pow_le_mono_l b (2 ^ Z.log2_up b) b). lia.
Qed.
