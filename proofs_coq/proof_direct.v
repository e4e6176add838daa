(** Not in the paper: the blocks can go straight to the elements of a 3DM instance. Only Lemma 4.2
    needs a new proof, and that one looks at the cells. *)

From Coq Require Import Bool Lia List Permutation ZArith Znumtheory.
From Pinwheel Require Import counting statement primes proof_2_model proof_3_reduction.
From Pinwheel Require Import proof_4_soundness proof_6_size proof_8_executable proof_9_theorem.
Open Scope Z_scope.

Lemma three_classes_meet n a b c r s u :
  rel_prime a b -> rel_prime c a -> rel_prime c b -> (n | r - s) -> (n | r - u) ->
  exists t, in_class r (n * a) t /\ in_class s (n * b) t /\ in_class u (n * c) t.
Proof.
  intros ab ca cb rs [k ru]. destruct (classes_meet n a b r s ab rs) as (t' & [i Ei] & [j Ej]).
  destruct (classes_meet n c (a * b) u t') as (t & third & [l El]).
  - now apply rel_prime_mult.
  - exists (- k - i * a). lia.
  - exists t. repeat split; [exists (i + l * b) | exists (j + l * a) | easy]; lia.
Qed.

Lemma factor_is_marker M v p : (forall q, In q (map snd M) -> prime q /\ 3 < q) -> prime p ->
  (p | marker_product M v) -> exists T, In (T, p) M /\ holds v T = true.
Proof.
  intros primes Hp. induction M as [|[T q] M IH]; cbn in *.
  - intros ?%Z.divide_pos_le; apply prime_ge_2 in Hp; lia.
  - destruct (Zdivide_dec p (marker_product M v)) as [later|].
    { destruct IH as (U & ? & ?); eauto. }
    destruct (holds v T) eqn:E; [|easy]. intros [factor|]%prime_mult; [|easy..].
    apply prime_div_prime in factor as ->; [eauto | easy | apply primes; auto].
Qed.

Lemma no_common_prime a b :
  0 < a -> (forall p, prime p -> (p | a) -> (p | b) -> False) -> rel_prime a b.
Proof.
  intros Ha none. apply Zgcd_1_rel_prime. destruct (Z.eq_dec (Z.gcd a b) 1); [easy|].
  pose proof (Z.gcd_nonneg a b). pose proof (Z.gcd_eq_0_l a b).
  destruct (prime_factor (Z.gcd a b)) as (p & Hp & [? ?]%Z.gcd_divide_iff); [lia|].
  now destruct (none p).
Qed.

Section OneColor.
  Variables (size : nat) (Ts : list triple) (M : marking) (r : name -> Z).
  Hypotheses (valid : sparse size Ts) (good : good_marking Ts M).
  Hypothesis disjoint : apart (names size M) (period_of size M) r.

  Let n := Z.of_nat size.
  Let m := marker_product M.
  Let V := vertices size.

  Lemma coprime_to_three v : rel_prime 3 (m v).
  Proof.
    apply coprime_to_product. intros T p [? ?]%(in_map snd)%(markers_prime Ts M good) _.
    now apply rel_prime_le_prime.
  Qed.

  (** Equation (1): a slot of v never agrees with another witness modulo n gcd(m_v, m_w). *)
  Lemma avoids_witness v l w t : In (v, l) (names size M) -> In w V ->
    in_class (r (v, l)) (period_of size M (v, l)) t ->
    in_class (r (w, 0)) (n * Z.gcd (m v) (m w)) t -> v = w.
  Proof.
    intros listed Hw runs agrees.
    assert (common : (Z.gcd (period_of size M (v, l)) (n * m w) | n * Z.gcd (m v) (m w))).
    { unfold period_of. rewrite Z.gcd_mul_mono_l_nonneg by lia.
      apply Z.mul_divide_mono_l, Z.gcd_greatest; [|apply Z.gcd_divide_r].
      unfold local_period. destruct (_ =? 0); [apply Z.gcd_divide_l|].
      apply Gauss with 3; [apply Z.gcd_divide_l|].
      apply (rel_prime_div (m w)); [apply rel_prime_sym, coprime_to_three | apply Z.gcd_divide_r]. }
    destruct (proj2 (intersection_test (r (v, l)) (period_of size M (v, l)) (r (w, 0)) (n * m w)))
      as (u & first & second).
    - replace (r (v, l) - r (w, 0)) with (t - r (w, 0) - (t - r (v, l))) by ring.
      apply Z.divide_sub_r; eauto using Z.divide_trans, Z.gcd_divide_l.
    - enough ((v, l) = (w, 0)) by congruence. apply disjoint with u; trivial. apply in_names. auto.
  Qed.

  (** Only the three blocks of a color use its slots. *)
  Lemma color_is_private p i j l t : In (p, i, l) (names size M) -> (j < size)%nat ->
    in_class (r (p, i, l)) (period_of size M (p, i, l)) t -> in_class (r (p, j, 0)) n t -> i = j.
  Proof.
    intros listed Hj runs agrees. destruct (Nat.eq_dec i j) as [|differ]; [easy|].
    enough ((p, i) = (p, j)) by congruence.
    apply (avoids_witness _ l _ t); [easy | now apply in_vertices | easy |].
    rewrite (proj2 (Zgcd_1_rel_prime _ _)), Z.mul_1_r; [easy|].
    apply (coprime_products Ts M good). intros T _ ?%holds_iff ?%holds_iff. congruence.
  Qed.

  Lemma common_factor_is_triple x y z p : prime p ->
    (p | m (PX, x)) -> (p | m (PY, y)) -> (p | m (PZ, z)) -> In (x, y, z) Ts.
  Proof.
    intros Hp. destruct good as [listed distinct primes].
    pose proof (fun v => factor_is_marker M v p primes Hp) as marked.
    intros (T & HT & <-%holds_iff)%marked (U & HU & <-%holds_iff)%marked
      (W & HW & <-%holds_iff)%marked.
    injection (NoDup_map_injective snd M _ _ distinct HT HU eq_refl) as <-.
    injection (NoDup_map_injective snd M _ _ distinct HT HW eq_refl) as <-.
    destruct T as [[x y] z]. apply listed, (in_map fst _ _ HT).
  Qed.

  (** In place of Lemma 4.2. Were x, y and z no triple, there would be a slot at which a task of x
      meets the witness of y, one of y that of z, and one of z that of x. It would stay idle. *)
  Lemma color_triple : colors_are_triples size Ts r.
  Proof.
    intros x y z Hx Hy Hz xy xz. destruct (in_dec triple_eq_dec (x, y, z) Ts) as [|none]; [easy|].
    exfalso. pose proof (common_factor_is_triple x y z) as common.
    set (shared u v := Z.gcd (m u) (m v)).
    assert (positive : forall u v, 0 < shared u v).
    { intros u v. pose proof (Z.gcd_nonneg (m u) (m v)). pose proof (Z.gcd_eq_0_l (m u) (m v)).
      enough (0 < m u) by (unfold shared; lia).
      apply product_positive. intros p ?%(markers_prime Ts M good). lia. }
    destruct (three_classes_meet n
      (shared (PZ, z) (PX, x)) (shared (PX, x) (PY, y)) (shared (PY, y) (PZ, z))
      (r (PX, x, 0)) (r (PY, y, 0)) (r (PZ, z, 0))) as (t & at_x & at_y & at_z).
    1-3: apply no_common_prime; trivial; intros p ? []%Z.gcd_divide_iff []%Z.gcd_divide_iff; eauto.
    1-2: now apply (same_color size Ts r valid).
    destruct (some_task_runs size Ts M valid good r t disjoint) as ([[p i] l] & listed & runs).
    assert (i = corner (x, y, z) p) as ->.
    { apply (color_is_private p i _ l t); trivial; destruct p; trivial;
        (eapply Z.divide_trans; [apply Z.divide_factor_l | eassumption]). }
    pose proof (fun w Hw => avoids_witness _ l w t listed Hw runs) as avoids.
    destruct p; [apply avoids in at_y | apply avoids in at_z | apply avoids in at_x];
      (discriminate || now apply in_vertices).
  Qed.
End OneColor.

Theorem direct_reduction : Claim.direct_reduction.
Proof.
  intros I valid%triples_sparse.
  pose proof (mark_above_is_good 3 _ _ (Z.le_refl 3) (Permutation_refl (triples I))).
  apply blocks_decide; auto. intros r. now apply color_triple.
Qed.

Theorem direct_size : Claim.direct_size.
Proof.
  intros I valid%triples_sparse q. assert (floor : 3 <= 3 <= Z.max 3 q) by lia.
  split; [apply (tasks_few _ _ 3 valid floor)|]. split.
  - intros a (v & _ & ? & ?)%(periods_small _ _ 3 valid floor). etransitivity; eassumption.
  - split; [apply (unary_short _ _ 3 valid floor)|].
    apply length_bound_polynomial, (n_positive _ _ valid).
Qed.

Theorem both_direct_answers_occur : Claim.both_direct_answers_occur.
Proof.
  split; [exists yes_3dm | exists no_3dm]; (split; [now apply three_dm_validity|]).
  - apply direct_reduction; [now apply three_dm_validity | exact yes_3dm_matched].
  - intros ?%direct_reduction; [now apply no_3dm_unmatched | now apply three_dm_validity].
Qed.
