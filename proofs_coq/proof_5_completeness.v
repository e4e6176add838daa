(** Section 5: a triangle partition gives disjoint classes. The phases are the paper's, and the
    color of a triangle is the number of its vertex in X. *)

From Coq Require Import Bool Lia List Permutation ZArith Znumtheory.
From Pinwheel Require Import counting statement proof_2_model proof_3_reduction.
Open Scope Z_scope.

(** * Equations (5) and (6) *)

Theorem cancel_outer_residue : Claim.cancel_outer_residue.
Proof.
  intros n t alpha beta d e Hn.
  rewrite (intersection_test (t + n * alpha) _ _ _), (intersection_test alpha _ _ _).
  replace (t + n * alpha - (t + n * beta)) with (n * (alpha - beta)) by ring.
  rewrite Z.gcd_mul_mono_l_nonneg, Z.mul_divide_cancel_l by lia. tauto.
Qed.

Theorem witness_split : Claim.witness_split.
Proof.
  intros c m s Hm. split; [split|].
  - intros [j E]. exists (j mod 3). split; [now apply Z.mod_pos_bound|].
    exists (j / 3). rewrite Z.mod_eq; lia.
  - intros (k & _ & j & E). exists (k + 3 * j). lia.
  - intros j k (Hj & a & Ea) (Hk & b & Eb).
    assert (j + 3 * a = k + 3 * b) by (apply Z.mul_reg_r with m; lia). lia.
Qed.

(** * The local problem *)

(** Whether pi(s) lies in the region R of label c. *)
Definition in_region c p s := (s mod p =? c) || (3 <=? s mod p) && (s mod 3 =? c).

Lemma regions_disjoint c d p s :
  c < 3 -> d < 3 -> in_region c p s = true -> in_region d p s = true -> c = d.
Proof. unfold in_region. generalize (s mod p), (s mod 3). lia. Qed.

Lemma region_periodic c p s j : 0 < p -> in_region c p (s + j * (3 * p)) = in_region c p s.
Proof.
  intros Hp. unfold in_region.
  rewrite <- (Z.mod_add s (j * 3) p), <- (Z.mod_add s (j * p) 3) by lia.
  now rewrite <- !Z.mul_assoc, (Z.mul_comm p 3).
Qed.

Lemma rows_of_a_column p s c : prime p -> 3 < p -> 0 <= c < 3 ->
  Z.b2z (s mod 3 =? c) + Z.b2z ((s + p) mod 3 =? c) + Z.b2z ((s + p + p) mod 3 =? c) = 1.
Proof.
  intros Hp above Hc. assert (coprime : p mod 3 <> 0).
  { intros H%Zmod_divide%(prime_divisors p Hp); lia. }
  destruct (Z.eqb_spec (s mod 3) c), (Z.eqb_spec ((s + p) mod 3) c),
    (Z.eqb_spec ((s + p + p) mod 3) c); try reflexivity; exfalso; Z.div_mod_to_equations; lia.
Qed.

(** |R| = 3 + (p - 3), counted column by column. *)
Lemma region_size c p : prime p -> 3 < p -> 0 <= c < 3 ->
  window (fun s => Z.b2z (in_region c p s)) 0 (3 * p) = p.
Proof.
  intros Hp above Hc. set (f s := Z.b2z (in_region c p s)).
  set (column s := f s + f (s + p) + f (s + p + p)).
  assert (height : forall s, 0 <= s < p ->
            column s = if s =? c then 3 else if 3 <=? s then 1 else 0).
  { intros s Hs. unfold column, f, in_region.
    rewrite <- (Z.mod_unique (s + p + p) p 2 s), <- (Z.mod_unique (s + p) p 1 s), (Z.mod_small s p)
      by lia.
    destruct (s =? c), (3 <=? s); trivial. now apply rows_of_a_column. }
  transitivity (window column 0 (1 + 1 + 1 + (p - 3))).
  - replace (3 * p) with (p + p + p) by lia. rewrite Zplus_minus, !window_split by lia.
    rewrite Z.add_assoc, !window_shift. unfold window, column. now rewrite !sum_add.
  - rewrite !window_split, !window_one, !height, (window_const _ _ _ 1); try lia.
    + assert (c = 0 \/ c = 1 \/ c = 2) as [->|[->| ->]] by lia;
        change (3 + (p - 3) * 1 = p); lia.
    + intros s Hs. rewrite height by lia. destruct (Z.eqb_spec s c), (Z.leb_spec 3 s); lia.
Qed.

Section Block.
  Variables c p m : Z.
  Hypotheses (label : 0 <= c < 3) (Hp : prime p) (above : 3 < p) (Hm : 3 < m) (divides : (p | m)).

  (** B without W. *)
  Definition cell_phases :=
    filter (fun s => in_region c p s && negb (s mod m =? c)) (slots 0 (3 * m)).

  Lemma witness_in_region s : s mod m = c -> in_region c p s = true.
  Proof.
    intros E. unfold in_region.
    now rewrite (Zmod_div_mod p m), E, Z.mod_small, Z.eqb_refl by (assumption || lia).
  Qed.

  Lemma preimage_size : window (fun s => Z.b2z (in_region c p s)) 0 (3 * m) = m.
  Proof.
    destruct divides as [k ->]. replace (3 * (k * p)) with (k * (3 * p)) by lia.
    rewrite window_periodic, region_size; trivial; [lia | | nia].
    intros. now rewrite region_periodic by lia.
  Qed.

  (** W has three elements. *)
  Lemma witness_count : window (fun s => Z.b2z (s mod m =? c)) 0 (3 * m) = 3.
  Proof.
    rewrite window_periodic; try lia; [|intros; now rewrite Z.mod_add by lia].
    set (f s := Z.b2z _). replace m with (c + 1 + (m - c - 1)) by lia.
    assert (miss : forall s, 0 <= s < m -> s <> c -> f s = 0).
    { intros s ? E%Z.eqb_neq. unfold f. now rewrite Z.mod_small, E. }
    rewrite !window_split, window_one, !(window_const f _ _ 0) by (intros; try apply miss; lia).
    unfold f. rewrite Z.add_0_l, Z.mod_small, Z.eqb_refl by lia. cbn [Z.b2z]. lia.
  Qed.

  Lemma cell_count : Z.of_nat (length cell_phases) = m - 3.
  Proof.
    unfold cell_phases. rewrite <- sum_counts. apply Z.add_move_r.
    etransitivity; [|apply preimage_size].
    etransitivity; [apply f_equal, eq_sym, witness_count|].
    unfold window. rewrite <- sum_add. apply sum_ext. intros s _.
    destruct (Z.eqb_spec (s mod m) c) as [->%witness_in_region|]; [|destruct in_region]; easy.
  Qed.

  (** The local class of task l of the block: [alpha]_m for l = 0, and [beta_l]_3m otherwise. *)
  Definition phase l := if l =? 0 then c else nth (Z.to_nat (l - 1)) cell_phases 0.
  Definition occupies l s :=
    (l = 0 \/ 1 <= l <= m - 3) /\ in_class (phase l) (if l =? 0 then m else 3 * m) s.

  Lemma occupies_cases l s : occupies l s ->
    in_region c p s = true /\
    (l = 0 /\ s mod m = c \/
     1 <= l <= m - 3 /\ s mod m <> c /\ s mod (3 * m) = nth (Z.to_nat (l - 1)) cell_phases 0).
  Proof.
    unfold occupies, phase. destruct (Z.eqb_spec l 0); intros [Hl class].
    - apply in_class_mod in class; [|lia]. rewrite (Z.mod_small c) in class by lia.
      auto using witness_in_region.
    - set (beta := nth _ _ _) in *. assert (cell : In beta cell_phases).
      { apply nth_In. pose proof cell_count. lia. }
      apply filter_In in cell
        as [bound%in_slots [inside free%negb_true_iff%Z.eqb_neq]%andb_true_iff].
      destruct class as [j E]. replace s with (beta + j * (3 * m)) by lia. clear E. split.
      + destruct divides as [k E]. rewrite <- inside, <- (region_periodic c p beta (j * k)) by lia.
        f_equal. rewrite E. ring.
      + right. rewrite Z.mod_add, (Z.mod_small beta), Z.mul_assoc, Z.mod_add by lia. lia.
  Qed.

  (** The first two of the five cases. The other three are [regions_disjoint]. *)
  Lemma block_disjoint l k s : occupies l s -> occupies k s -> l = k.
  Proof.
    intros [_ [[-> ?]|(Hl & ? & El)]]%occupies_cases [_ [[-> ?]|(Hk & ? & Ek)]]%occupies_cases;
      try easy.
    pose proof cell_count. rewrite El in Ek. clear El.
    apply NoDup_nth in Ek; [| apply NoDup_filter, slots_NoDup | |]; lia.
  Qed.
End Block.

(** * From local phases to global classes *)

(** A slot of the global class has color t, and lies over the local class. *)
Lemma local_slot n t phase d u :
  0 <= t < n -> in_class (t + n * phase) (n * d) u -> u mod n = t /\ in_class phase d (u / n).
Proof.
  intros Ht [k E].
  rewrite <- (Z.mod_unique u n (phase + k * d) t), <- (Z.div_unique u n (phase + k * d) t) by lia.
  split; [easy | exists k; lia].
Qed.

Section Partition.
  Variables (size : nat) (Ts : list triple) (M : marking) (P : list triple).
  Hypotheses (valid : sparse size Ts) (good : good_marking Ts M) (real : incl P Ts).
  Hypothesis once : forall v, In v (vertices size) -> exists! T, In T P /\ holds v T = true.

  Let n := Z.of_nat size.
  Let m := marker_product M.
  Let home v := match find (holds v) P with Some T => T | None => (O, O, O) end.
  Let marker T :=
    match find (fun e => if triple_eq_dec (fst e) T then true else false) M with
    | Some e => snd e | None => 0
    end.
  Let label (v : vertex) := Z.of_nat (rank (fst v)).
  Let color v := Z.of_nat (corner (home v) PX).

  Lemma home_spec v : In v (vertices size) -> In (home v) P /\ holds v (home v) = true.
  Proof.
    intros (T & [HT Hv] & _)%once. unfold home. destruct (find _ _) eqn:F.
    - now apply find_some in F.
    - apply (find_none _ _ F) in HT. congruence.
  Qed.

  Lemma marker_spec T : In T Ts -> In (T, marker T) M.
  Proof.
    intros (p & _ & _ & H)%(marker_of Ts M good). unfold marker.
    destruct (find _ _) as [[U q]|] eqn:F.
    - apply find_some in F as [? F]. cbn in *. now destruct triple_eq_dec as [<-|].
    - apply (find_none _ _ F) in H. now destruct triple_eq_dec.
  Qed.

  Lemma one_color_one_triangle T U : In T P -> In U P -> corner T PX = corner U PX -> T = U.
  Proof.
    intros HT HU E. destruct (once (PX, corner T PX)) as (W & _ & unique).
    - now apply in_vertices, valid, real.
    - rewrite <- (unique T), <- (unique U); now rewrite ?holds_iff.
  Qed.

  Definition residue '((v, l) : name) := color v + n * phase (label v) (marker (home v)) (m v) l.

  Lemma block_hypotheses v : In v (vertices size) -> let p := marker (home v) in
    0 <= label v < 3 /\ prime p /\ 3 < p /\ 3 < m v /\ (p | m v).
  Proof.
    intros Hv. destruct (home_spec v Hv) as [marked%real%marker_spec through].
    destruct (markers_prime Ts M good _ (in_map snd _ _ marked)).
    split; [now destruct v as [[] i]|]. do 2 (split; [easy|]).
    split; [now apply (product_above_three size Ts) | now apply marker_divides with (home v)].
  Qed.

  Lemma slot_of_task v l t :
    In (v, l) (names size M) -> in_class (residue (v, l)) (period_of size M (v, l)) t ->
    In v (vertices size) /\ t mod n = color v /\
    occupies (label v) (marker (home v)) (m v) l (t / n).
  Proof.
    intros [Hv Hl]%in_names [? ?]%local_slot; [easy|].
    destruct (home_spec v Hv) as [bound%real%(in_range _ _ valid _ PX) _]. unfold color. lia.
  Qed.

  Lemma classes_apart : apart (names size M) (period_of size M) residue.
  Proof.
    intros [u l] [v k] t Hx Hy (Hu & Cu & Ou)%slot_of_task (Hv & Cv & Ov)%slot_of_task; trivial.
    destruct (home_spec u Hu) as [Pu Tu], (home_spec v Hv) as [Pv Tv].
    destruct (block_hypotheses u Hu) as (? & ? & ? & ? & ?).
    destruct (block_hypotheses v Hv) as (? & ? & ? & ? & ?).
    assert (together : home u = home v).
    { apply one_color_one_triangle, Nat2Z.inj; trivial. now rewrite Cu in Cv. }
    assert (labels : label u = label v).
    { apply occupies_cases in Ou as [Ru _], Ov as [Rv _]; trivial. rewrite together in Ru.
      now apply (regions_disjoint _ _ (marker (home v)) (t / n)). }
    assert (u = v) as <-.
    { rewrite together in Tu. destruct u as [p i], v as [q j]. apply holds_iff in Tu, Tv.
      assert (p = q) by now destruct p, q. congruence. }
    f_equal. now apply (block_disjoint (label u) (marker (home u)) (m u)) with (t / n).
  Qed.
End Partition.

Lemma complete n Ts M :
  sparse n Ts -> good_marking Ts M -> has_exact_cover n Ts -> feasible (periods n M).
Proof.
  intros valid good (P & real & once). apply (feasible_iff_apart n Ts); eauto using classes_apart.
Qed.

Theorem completeness : Claim.completeness.
Proof. intros G valid%triangles_sparse. now apply complete, mark_is_good. Qed.
