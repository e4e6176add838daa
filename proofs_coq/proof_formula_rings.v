(** The rings of a formula are a valid (2,3)-3DM instance, with a matching exactly if the formula is
    satisfiable. All three proofs count how often some chosen triples cover each element. *)

From Coq Require Import Bool Lia List Permutation ZArith.
From Pinwheel Require Import counting statement proof_3_reduction proof_formula_clauses.
Import ListNotations.
Open Scope nat_scope.

(** * Counting with weights *)

Lemma sum_where {X} (g : X -> Z) (b : X -> bool) l hits :
  NoDup l -> NoDup hits -> (forall x, In x hits <-> In x l /\ b x = true) ->
  sum (fun x => g x * Z.b2z (b x))%Z l = sum g hits.
Proof.
  intros N Nhits listed. transitivity (sum g (filter b l)).
  - clear. induction l as [|x l IH]; [easy|]. cbn [sum filter].
    destruct (b x); cbn [sum Z.b2z]; lia.
  - assert (order : Permutation (filter b l) hits).
    { apply NoDup_Permutation; auto using NoDup_filter. intros x. now rewrite filter_In. }
    clear - order. induction order; cbn [sum]; lia.
Qed.

(** How often the triples cover v, if each counts as often as w says. *)
Definition weight (w : triple -> Z) v Ts := sum (fun T => w T * Z.b2z (holds v T))%Z Ts.
Definition once (_ : triple) := 1%Z.

Lemma occurrences_as_weight v Ts : Z.of_nat (occurrences v Ts) = weight once v Ts.
Proof. unfold occurrences. rewrite <- sum_counts. apply sum_ext. intros. unfold once. lia. Qed.

Lemma weight_app w v Ts Us : weight w v (Ts ++ Us) = (weight w v Ts + weight w v Us)%Z.
Proof. apply sum_app. Qed.

Definition previous p := match p with PX => PZ | PY => PX | PZ => PY end.

Lemma weight_rotated w p k Ts :
  weight w (p, k) (map rotate Ts) = weight (fun T => w (rotate T)) (previous p, k) Ts.
Proof. unfold weight. rewrite sum_map. now destruct p. Qed.

Lemma weight_spare w p k ks : NoDup ks ->
  weight w (p, k) (map spare_triple ks) =
    if in_dec Nat.eq_dec k ks then w (spare_triple k) else 0%Z.
Proof.
  intros N. unfold weight. rewrite sum_map.
  assert (at_k : forall j, holds (p, k) (spare_triple j) = true <-> j = k).
  { intros j. rewrite holds_iff. now destruct p. }
  destruct (in_dec Nat.eq_dec k ks).
  - rewrite (sum_where _ _ ks [k]); [cbn [sum]; lia | easy | now repeat constructor |].
    intros j. rewrite at_k. cbn. intuition congruence.
  - apply (sum_where _ _ ks []); [easy | constructor |].
    intros j. rewrite at_k. cbn. intuition congruence.
Qed.

Lemma occurrences_filtered chosen v Ts :
  Z.of_nat (occurrences v (filter chosen Ts)) = weight (fun T => Z.b2z (chosen T)) v Ts.
Proof.
  unfold occurrences. rewrite filter_filter, <- sum_counts. apply sum_ext.
  intros T _. now destruct (chosen T), (holds v T).
Qed.

(** * The first item of a filtered range *)

Lemma first_in_range (b : nat -> bool) n : forall from,
  match filter b (seq from n) with
  | [] => forall j, from <= j < from + n -> b j = false
  | i :: _ => from <= i < from + n /\ b i = true /\ forall j, from <= j < i -> b j = false
  end.
Proof.
  induction n as [|n IH]; intros from; cbn [seq filter]; [lia|].
  destruct (b from) eqn:E; [repeat split; trivial; lia|]. specialize (IH (S from)).
  destruct (filter _ _); [|destruct IH as (? & ? & IH); split; [lia | split; [easy|]]];
    intros j Hj; (destruct (Nat.eq_dec j from) as [->|]; [easy | apply IH; lia]).
Qed.

Lemma third i : 3 * (i / 3) <= i < 3 * (i / 3) + 3.
Proof. pose proof (Nat.div_mod i 3). pose proof (Nat.mod_upper_bound i 3). lia. Qed.

Section Rings.
  Variable C : formula.
  Hypothesis full : forall c, In c C -> length c = 3.

  Local Notation m := (length C).
  Let variable i := Z.abs (literal_at C i).
  Let sign i := (0 <? literal_at C i)%Z.

  Lemma in_places i : In i (places C) <-> i < 3 * m.
  Proof. unfold places. rewrite in_seq. lia. Qed.

  Lemma clause_by_places j : j < m ->
    nth j C [] = [literal_at C (3 * j); literal_at C (3 * j + 1); literal_at C (3 * j + 2)].
  Proof.
    unfold literal_at. clear variable sign. revert j.
    induction C as [|c rest IH]; cbn [length]; intros j Hj; [lia|].
    pose proof (full c (in_eq _ _)). destruct c as [|x [|y [|z [|]]]]; try easy.
    destruct j as [|j]; [easy|]. replace (3 * S j) with (3 + 3 * j) by lia.
    apply IH; [auto using in_cons | lia].
  Qed.

  Lemma satisfies_by_places values : satisfies values C <-> forall j, j < m ->
    exists i, 3 * j <= i < 3 * j + 3 /\ values (variable i) = sign i.
  Proof.
    split.
    - intros holds j Hj. destruct (holds _ (nth_In C [] Hj)) as (l & Hl & E).
      rewrite clause_by_places in Hl by easy.
      destruct Hl as [<-|[<-|[<-|[]]]]; (eexists; split; [|exact E]; lia).
    - intros holds c (j & Hj & <-)%(In_nth _ _ []). destruct (holds j Hj) as (i & Hi & E).
      exists (literal_at C i). split; [|easy]. rewrite clause_by_places by easy.
      assert (i = 3 * j \/ i = 3 * j + 1 \/ i = 3 * j + 2) as [->|[->| ->]] by lia; cbn [In]; auto.
  Qed.

  (** * Rings *)

  (** No place of the ring lies between i and the one that follows it. *)
  Lemma following_spec i : i < 3 * m -> let f := following C i in
    f < 3 * m /\ variable f = variable i /\
    forall j, j < 3 * m -> variable j = variable i ->
      i < f /\ (j <= i \/ f <= j) \/ f <= j <= i.
  Proof.
    intros Hi. unfold following, places. rewrite filter_filter.
    set (same j := (Z.abs _ =? _)%Z). set (later j := _ && _).
    assert (alike : forall j, same j = true <-> variable j = variable i).
    { intros. apply Z.eqb_eq. }
    assert (beyond : forall j, later j = false -> variable j = variable i -> j <= i).
    { intros j E same_j%alike. change (same j && (i <? j) = false) in E.
      rewrite same_j in E. now apply Nat.ltb_ge. }
    pose proof (first_in_range later (3 * m) 0) as next.
    pose proof (first_in_range same (3 * m) 0) as first.
    destruct (filter later _) as [|f ?]; [destruct (filter same _) as [|f ?]|]; cbn [hd app].
    - specialize (first i). rewrite (proj2 (alike i)) in first by easy. lia.
    - destruct first as (? & ?%alike & least). split; [lia|]. split; [easy|]. intros j Hj E. right.
      split; [|apply beyond; [apply next; lia | easy]].
      apply alike in E. specialize (least j). rewrite E in least. lia.
    - destruct next as (? & [?%alike ?%Nat.ltb_lt]%andb_true_iff & least).
      split; [lia|]. split; [easy|]. intros j Hj E. left. split; [easy|].
      destruct (le_lt_dec f j); [now right | left]. apply beyond; [apply least; lia | easy].
  Qed.

  Lemma following_in_range i : i < 3 * m -> following C i < 3 * m.
  Proof. apply following_spec. Qed.

  Lemma following_injective i j : i < 3 * m -> j < 3 * m -> following C i = following C j -> i = j.
  Proof.
    intros Hi Hj E. destruct (following_spec i Hi) as (_ & Vi & gap_i).
    destruct (following_spec j Hj) as (_ & Vj & gap_j). rewrite E in *.
    specialize (gap_i j Hj). specialize (gap_j i Hi). lia.
  Qed.

  Lemma constant_on_rings (value : nat -> bool) :
    (forall i, i < 3 * m -> value (following C i) = value i) ->
    forall i j, i < 3 * m -> j < 3 * m -> variable i = variable j -> value i = value j.
  Proof.
    intros step.
    assert (forward : forall d i j, i <= j < 3 * m -> j - i <= d ->
              variable i = variable j -> value i = value j).
    { induction d as [|d IH]; intros i j Hj near E; [f_equal; lia|].
      destruct (Nat.eq_dec i j) as [->|]; [easy|].
      destruct (following_spec i) as (_ & ? & gap); [lia|]. specialize (gap j).
      rewrite <- step by lia. apply IH; lia. }
    intros i j Hi Hj E. destruct (le_lt_dec i j); [|symmetry]; apply (forward (3 * m)); lia.
  Qed.

  (** * The elements, and the set in which copy 0 has each *)

  Definition home k := if k <? 6 * m then PX else if k <? 10 * m then PY else PZ.

  Lemma home_iff k p : home k = p <->
    match p with PX => k < 6 * m | PY => 6 * m <= k < 10 * m | PZ => 10 * m <= k end.
  Proof.
    unfold home. destruct (Nat.ltb_spec k (6 * m)), (Nat.ltb_spec k (10 * m)), p;
      split; easy || lia.
  Qed.

  Ltac numbers := cbn [corner ring_triple clause_triple negb] in *;
    unfold tip, a_at, s_at, b_at, t_at in *.

  Lemma element_cases k (P : nat -> Prop) :
    (forall i v, i < 3 * m -> tip i v < 6 * m -> P (tip i v)) ->
    (forall i, i < 3 * m -> P (a_at C (following C i))) -> (forall j, j < m -> P (s_at C j)) ->
    (forall i, i < 3 * m -> P (b_at C i)) -> (forall j, j < m -> P (t_at C j)) ->
    k < 14 * m -> P k.
  Proof.
    intros tips a s b t Hk.
    assert (k < 6 * m \/ 6 * m <= k < 9 * m \/ 9 * m <= k < 10 * m \/ 10 * m <= k < 13 * m \/
            13 * m <= k) as [|[|[|[|]]]] by lia.
    - assert (exists i v, k = tip i v) as (i & v & ->).
      { destruct (Nat.Even_or_Odd k) as [[i E]|[i E]]; [exists i, false | exists i, true];
          numbers; lia. }
      apply tips; numbers; lia.
    - destruct (pigeonhole _ _ following_in_range following_injective (k - 6 * m)) as (i & ? & ?);
        [lia|].
      replace k with (a_at C (following C i)); [auto | numbers; lia].
    - replace k with (s_at C (k - 9 * m)); [apply s | numbers]; lia.
    - replace k with (b_at C (k - 10 * m)); [apply b | numbers]; lia.
    - replace k with (t_at C (k - 13 * m)); [apply t | numbers]; lia.
  Qed.

  Lemma in_one_copy T : In T (one_copy C) <->
    exists i, i < 3 * m /\ ((exists v, T = ring_triple C i v) \/ T = clause_triple C i).
  Proof.
    unfold one_copy. rewrite in_app_iff, in_flat_map, in_map_iff. split.
    - intros [(i & ?%in_places & [<-|[<-|[]]])|(i & <- & ?%in_places)]; eauto.
    - intros (i & ?%in_places & [[v ->]| ->]); [left | right]; exists i; [|easy].
      destruct v; cbn [In]; auto.
  Qed.

  Lemma one_copy_at_home T p : In T (one_copy C) -> home (corner T p) = p /\ corner T p < 14 * m.
  Proof.
    intros (i & Hi & kind)%in_one_copy. rewrite home_iff.
    pose proof (following_in_range i Hi). pose proof (third i).
    destruct kind as [[[] ->]| ->], p; numbers; try lia. destruct (0 <? _)%Z; lia.
  Qed.

  Lemma away_from_home w p k Ts : incl Ts (one_copy C) -> home k <> p -> weight w (p, k) Ts = 0%Z.
  Proof.
    intros real away. rewrite <- (sum_zero Ts). apply sum_ext.
    intros T [at_home _]%real%(one_copy_at_home T p).
    destruct (holds (p, k) T) eqn:E; [apply holds_iff in E; congruence | apply Z.mul_0_r].
  Qed.

  (** In its home set an element is covered by copy 0 alone. *)
  Lemma first_copy w k Ts : incl Ts (one_copy C) ->
    weight w (home k, k) (three_copies Ts) = weight w (home k, k) Ts.
  Proof.
    intros real. unfold three_copies. rewrite !weight_app, !weight_rotated.
    rewrite !(away_from_home _ (previous _)); trivial; [lia | now destruct (home k)..].
  Qed.

  Lemma copies_alike p k Ts : incl Ts (one_copy C) ->
    weight once (p, k) (three_copies Ts) = weight once (home k, k) Ts.
  Proof.
    intros real. unfold three_copies. rewrite !weight_app, !weight_rotated.
    change (fun _ => once _) with once.
    pose proof (fun q => away_from_home once q k Ts real) as away.
    destruct (home k), p; cbn [previous];
      try rewrite (away PX) by easy; try rewrite (away PY) by easy; try rewrite (away PZ) by easy;
      lia.
  Qed.

  (** * How often one copy covers each element *)

  Section Load.
    (** How often the ring triples and the clause triple of each place are taken. *)
    Variables (ring : nat -> bool -> Z) (used : nat -> Z).

    Let part_of (g : nat -> Z) (f : nat -> triple) v :=
      sum (fun i => g i * Z.b2z (holds v (f i)))%Z (places C).
    Definition load k := let v := (home k, k) in
      (part_of (fun i => ring i true) (fun i => ring_triple C i true) v +
       part_of (fun i => ring i false) (fun i => ring_triple C i false) v +
       part_of used (clause_triple C) v)%Z.

    (** To find the load, list the places whose triples of each kind hold the element. *)
    Lemma load_by_places p k trues falses clauses :
      home k = p -> NoDup trues -> NoDup falses -> NoDup clauses ->
      (forall i, In i trues <-> i < 3 * m /\ corner (ring_triple C i true) p = k) ->
      (forall i, In i falses <-> i < 3 * m /\ corner (ring_triple C i false) p = k) ->
      (forall i, In i clauses <-> i < 3 * m /\ corner (clause_triple C i) p = k) ->
      load k = (sum (fun i => ring i true) trues + sum (fun i => ring i false) falses +
                sum used clauses)%Z.
    Proof.
      intros <- ? ? ? ? ? ?. unfold load. f_equal; [f_equal|];
        (apply sum_where; [apply seq_NoDup | easy | intros i; now rewrite in_places, holds_iff]).
    Qed.

    Ltac by_places p trues falses clauses :=
      rewrite (load_by_places p _ trues falses clauses);
      [ cbn [sum negb Bool.eqb] | apply home_iff; numbers
      | repeat constructor; cbn [In] | repeat constructor; cbn [In] | repeat constructor; cbn [In]
      | intros i; pose proof (following_in_range i); cbn [In]; numbers
      | intros i; pose proof (following_in_range i); cbn [In]; numbers
      | intros i; pose proof (third i); cbn [In]; numbers ];
      try lia.

    Lemma load_tip j v : j < 3 * m ->
      load (tip j v) = (ring j (negb v) + if Bool.eqb (sign j) v then used j else 0)%Z.
    Proof.
      intros Hj. destruct v, (sign j) eqn:E;
        [ by_places PX (@nil nat) [j] [j] | by_places PX (@nil nat) [j] (@nil nat)
        | by_places PX [j] (@nil nat) (@nil nat) | by_places PX [j] (@nil nat) [j] ];
        fold (sign i); (destruct (Nat.eq_dec i j) as [->|]; [rewrite E | destruct (sign i)]); lia.
    Qed.

    Lemma load_a j : j < 3 * m ->
      load (a_at C (following C j)) = (ring (following C j) true + ring j false)%Z.
    Proof.
      intros Hj. pose proof (following_in_range j Hj).
      by_places PY [following C j] [j] (@nil nat).
      pose proof (following_injective i j). destruct (Nat.eq_dec i j) as [->|]; lia.
    Qed.

    Lemma load_b j : j < 3 * m -> load (b_at C j) = (ring j true + ring j false)%Z.
    Proof. intros Hj. by_places PZ [j] [j] (@nil nat). Qed.

    Lemma load_s j : j < m ->
      load (s_at C j) = (used (3 * j)%nat + used (3 * j + 1)%nat + used (3 * j + 2)%nat)%Z.
    Proof. intros Hj. by_places PY (@nil nat) (@nil nat) [3 * j; 3 * j + 1; 3 * j + 2]. Qed.

    Lemma load_t j : j < m ->
      load (t_at C j) = (used (3 * j)%nat + used (3 * j + 1)%nat + used (3 * j + 2)%nat)%Z.
    Proof. intros Hj. by_places PZ (@nil nat) (@nil nat) [3 * j; 3 * j + 1; 3 * j + 2]. Qed.
  End Load.

  Lemma weight_as_load w k : weight w (home k, k) (one_copy C) =
    load (fun i v => w (ring_triple C i v)) (fun i => w (clause_triple C i)) k.
  Proof.
    unfold weight, one_copy, load. rewrite sum_app, sum_flat_map, sum_map, <- !sum_add.
    apply sum_ext. intros i _. cbn [sum]. lia.
  Qed.

  (** * Validity *)

  Lemma one_copy_NoDup : NoDup (one_copy C).
  Proof.
    assert (halved : forall i v, Nat.div2 (tip i v) = i).
    { intros i []; unfold tip; rewrite ?Nat.add_0_r, ?Nat.add_1_r;
        [apply Nat.div2_succ_double | apply Nat.div2_double]. }
    apply counting.NoDup_app.
    - apply (NoDup_flat_map (fun T => Nat.div2 (corner T PX))); [apply seq_NoDup | |].
      + intros i. repeat constructor; [|easy].
        intros [E%(f_equal (fun T => corner T PX))|[]]. numbers. lia.
      + intros i T [<-|[<-|[]]]; apply halved.
    - apply NoDup_map_on; [apply seq_NoDup|].
      intros i j _ _ E%(f_equal (fun T => Nat.div2 (corner T PX))).
      cbn [corner clause_triple] in E. now rewrite !halved in E.
    - intros T (i & Hi%in_places & ring)%in_flat_map (j & <- & _)%in_map_iff.
      pose proof (following_in_range i Hi).
      destruct ring as [E|[E|[]]]; apply (f_equal (fun T => corner T PY)) in E; numbers; lia.
  Qed.

  (** The four kinds of triple differ in where their corners in X and Y are at home. *)
  Lemma rings_NoDup : NoDup (triples (rings C)).
  Proof.
    set (kind T := (home (corner T PX), home (corner T PY))).
    assert (zero : forall T, In T (one_copy C) -> kind T = (PX, PY)).
    { intros T H. unfold kind. now rewrite !(fun p => proj1 (one_copy_at_home T p H)). }
    assert (one : forall T, In T (map rotate (one_copy C)) -> kind T = (PZ, PX)).
    { intros ? (T & <- & H)%in_map_iff. unfold kind. cbn [rotate corner].
      now rewrite !(fun p => proj1 (one_copy_at_home T p H)). }
    assert (two : forall T, In T (map rotate (map rotate (one_copy C))) -> kind T = (PY, PZ)).
    { rewrite map_map. intros ? (T & <- & H)%in_map_iff. unfold kind. cbn [rotate corner].
      now rewrite !(fun p => proj1 (one_copy_at_home T p H)). }
    assert (rotated : forall Ts, NoDup Ts -> NoDup (map rotate Ts)).
    { intros Ts N. apply NoDup_map_on; [easy|]. now intros [[? ?] ?] [[? ?] ?] _ _ [= -> -> ->]. }
    pose proof one_copy_NoDup. cbn [triples rings]. unfold three_copies.
    apply counting.NoDup_app;
      [apply counting.NoDup_app; [easy | apply counting.NoDup_app; auto |] | |].
    - intros T ?%one ?%two. congruence.
    - intros T ?%zero [?%one|?%two]%in_app_or; congruence.
    - apply NoDup_map_on; [apply seq_NoDup|]. now intros ? ? _ _ [= ->].
    - intros T copied (k & <- & _)%in_map_iff.
      assert (kind (spare_triple k) = (home k, home k)) by easy.
      apply in_app_or in copied as [?%zero|[?%one|?%two]%in_app_or]; congruence.
  Qed.

  Lemma rings_count : length (triples (rings C)) = 33 * m.
  Proof.
    apply Nat2Z.inj. fold (count (triples (rings C))). rewrite count_as_sum.
    cbn [triples rings]. unfold three_copies, one_copy, places.
    rewrite !sum_app, !sum_map, !sum_app, !sum_map, !sum_flat_map. cbn [sum].
    rewrite !sum_const, !seq_length. lia.
  Qed.

  Lemma rings_valid : C <> [] -> valid_3dm (rings C).
  Proof.
    intros some. split; [cbn [elements rings]; destruct C; [easy | cbn [length]; lia]|].
    split; [exact rings_NoDup|]. cbn [elements triples rings]. split.
    - unfold three_copies. rewrite map_map.
      intros T p [[H|[H|H]%in_app_or]%in_app_or|H]%in_app_or; [now apply one_copy_at_home|..];
        apply in_map_iff in H as (U & <- & H).
      1-2: destruct p; cbn [rotate corner]; now apply one_copy_at_home.
      apply in_seq in H. destruct p; cbn [spare_triple corner]; lia.
    - intros [p k] Hk%in_vertices. rewrite !Nat2Z.inj_le, occurrences_as_weight.
      rewrite weight_app, copies_alike, weight_as_load, weight_spare
        by (apply incl_refl || apply seq_NoDup).
      unfold once. pattern k. revert Hk. apply element_cases; intros;
        rewrite ?load_tip, ?load_a, ?load_b, ?load_s, ?load_t by easy;
        (destruct (in_dec _ _ _) as [spare|spare]; rewrite in_seq in spare);
        try destruct (Bool.eqb _ _); numbers; lia.
  Qed.

  (** * A matching gives an assignment. Only copy 0 is read. *)

  Lemma rings_sound P : is_matching (rings C) P ->
    let values x :=
      existsb (fun i => (variable i =? x)%Z && takes P (ring_triple C i true)) (places C) in
    satisfies values C /\
    forall i, i < 3 * m -> values (variable i) = takes P (ring_triple C i true).
  Proof.
    intros matching. pose proof (taken_once _ _ _ rings_NoDup matching) as counted.
    set (chosen := takes P) in *. clearbody chosen. clear matching. intros values.
    set (ring i v := Z.b2z (chosen (ring_triple C i v))).
    set (used i := Z.b2z (chosen (clause_triple C i))).
    assert (loads : forall k, k < 14 * m ->
              (load ring used k <= 1)%Z /\ (6 * m <= k -> load ring used k = 1%Z)).
    { intros k Hk%(in_vertices _ (home k))%counted%(f_equal Z.of_nat).
      cbn [triples rings] in Hk.
      rewrite occurrences_filtered, weight_app, first_copy, weight_as_load, weight_spare in Hk
        by (apply incl_refl || apply seq_NoDup).
      fold ring used in Hk. destruct (in_dec _ _ _) as [?%in_seq|]; [|lia].
      destruct (chosen (spare_triple k)); cbn [Z.b2z] in Hk; lia. }
    set (value i := chosen (ring_triple C i true)).
    assert (one_way : forall i, i < 3 * m -> chosen (ring_triple C i false) = negb (value i)).
    { intros i Hi. destruct (loads (b_at C i)) as [_ E]; [unfold b_at; lia|].
      rewrite load_b in E by easy. unfold value, ring, b_at in *.
      destruct (chosen (_ false)), (chosen (_ true)); cbn [Z.b2z] in E; easy || lia. }
    assert (around : forall i, i < 3 * m -> value (following C i) = value i).
    { intros i Hi. pose proof (following_in_range i Hi).
      destruct (loads (a_at C (following C i))) as [_ E]; [unfold a_at; lia|].
      rewrite load_a in E by easy. unfold ring, a_at in E. rewrite one_way in E by easy.
      fold (value (following C i)) in E.
      destruct (value i), (value (following C i)); cbn [Z.b2z negb] in E; easy || lia. }
    assert (read : forall i, i < 3 * m -> values (variable i) = value i).
    { intros i Hi. apply eq_true_iff_eq. unfold values. rewrite existsb_exists. split.
      - intros (j & ?%in_places & [?%Z.eqb_eq ?]%andb_true_iff).
        now rewrite <- (constant_on_rings value around j i).
      - intros taken. exists i. now rewrite in_places, Z.eqb_refl. }
    split; [|exact read]. apply satisfies_by_places. intros j Hj.
    assert (exists i, 3 * j <= i < 3 * j + 3 /\ used i = 1%Z) as (i & Hi & taken).
    { destruct (loads (s_at C j)) as [_ E]; [unfold s_at; lia|]. rewrite load_s in E by easy.
      assert (bit : forall i, (0 <= used i)%Z) by (intros i; unfold used; now destruct chosen).
      pose proof (bit (3 * j)). pose proof (bit (3 * j + 1)). pose proof (bit (3 * j + 2)).
      assert (used (3 * j) = 1%Z \/ used (3 * j + 1) = 1%Z \/ used (3 * j + 2) = 1%Z)
        as [U|[U|U]] by (unfold s_at in E; lia); (eexists; split; [|exact U]; lia). }
    exists i. split; [easy|]. rewrite read by lia.
    destruct (loads (tip i (sign i))) as [E _]; [unfold tip; destruct (sign i); lia|].
    rewrite load_tip, eqb_reflx, taken in E by lia. unfold ring in E.
    destruct (sign i); cbn [negb] in E; [rewrite one_way in E by lia | fold (value i) in E];
      now destruct (value i).
  Qed.

  (** * An assignment gives a matching. It makes the same choices in every copy. *)

  Lemma rings_complete : satisfiable C -> has_matching (rings C).
  Proof.
    intros [values holds]. rewrite satisfies_by_places in holds.
    set (value i := values (variable i)). set (is_true i := Bool.eqb (sign i) (value i)).
    set (first_true j :=
      if is_true (3 * j) then 3 * j else if is_true (3 * j + 1) then 3 * j + 1 else 3 * j + 2).
    assert (found : forall j, j < m ->
              3 * j <= first_true j < 3 * j + 3 /\ is_true (first_true j) = true).
    { intros j (i & Hi & E%eq_sym%eqb_true_iff)%holds. change (is_true i = true) in E.
      unfold first_true. destruct (is_true (3 * j)) eqn:E0; [split; [lia | easy]|].
      destruct (is_true (3 * j + 1)) eqn:E1; (split; [lia|]); [easy|].
      assert (i = 3 * j \/ i = 3 * j + 1 \/ i = 3 * j + 2) as [|[|]] by lia; congruence. }
    set (is_used i := i =? first_true (i / 3)).
    set (P := map (fun i => ring_triple C i (value i)) (places C) ++
              map (clause_triple C) (filter is_used (places C))).
    assert (real : incl P (one_copy C)).
    { intros T [H|H]%in_app_or; apply in_map_iff in H as (i & <- & H);
        [|apply filter_In in H as [H _]]; apply in_places in H; apply in_one_copy; eauto. }
    set (covered := load (fun i v => Z.b2z (Bool.eqb v (value i))) (fun i => Z.b2z (is_used i))).
    assert (as_load : forall k, weight once (home k, k) P = covered k).
    { intros k. unfold P, covered, load, weight, once. rewrite sum_app, !sum_map. f_equal.
      - rewrite <- sum_add. apply sum_ext. intros i _.
        destruct (value i); cbn [Bool.eqb Z.b2z]; lia.
      - clear. induction (places C) as [|i l IH]; [easy|]. cbn [filter sum]. rewrite <- IH.
        destruct (is_used i); cbn [sum Z.b2z]; lia. }
    assert (one_per_clause : forall j, j < m ->
      (Z.b2z (is_used (3 * j)%nat) + Z.b2z (is_used (3 * j + 1)%nat) +
       Z.b2z (is_used (3 * j + 2)%nat) = 1)%Z).
    { intros j [Hj _]%found.
      assert (same : forall i, 3 * j <= i < 3 * j + 3 -> is_used i = (i =? first_true j)).
      { intros i Hi. pose proof (third i). unfold is_used. do 2 f_equal. lia. }
      rewrite !same by lia. destruct (Nat.eqb_spec (3 * j) (first_true j)),
        (Nat.eqb_spec (3 * j + 1) (first_true j)), (Nat.eqb_spec (3 * j + 2) (first_true j));
        cbn [Z.b2z]; lia. }
    assert (loads : forall k, k < 14 * m -> covered k = 1%Z \/ k < 6 * m /\ covered k = 0%Z).
    { intros k Hk. pattern k. revert Hk. apply element_cases; unfold covered.
      - intros i v Hi small. rewrite load_tip by easy. pose proof (third i).
        assert (why : is_used i = true -> sign i = value i).
        { intros E%Nat.eqb_eq. apply eqb_prop. fold (is_true i). rewrite E. apply found. lia. }
        destruct (is_used i); [rewrite why by easy | destruct (Bool.eqb (sign i) v)];
          destruct v, (value i); auto.
      - intros i Hi. rewrite load_a by easy. left. unfold value.
        destruct (following_spec i Hi) as (_ & -> & _). now destruct (values _).
      - intros j Hj. rewrite load_s; auto.
      - intros i Hi. rewrite load_b by easy. left. now destruct (value i).
      - intros j Hj. rewrite load_t; auto. }
    set (spare := filter (fun k => covered k =? 0)%Z (seq 0 (6 * m))).
    apply (cover_from_counts _ _ (three_copies P ++ map spare_triple spare));
      cbn [elements triples rings].
    - unfold three_copies, spare. auto 6 using incl_app_app, incl_map, incl_filter.
    - intros [p k] Hk%in_vertices%loads. apply Nat2Z.inj.
      rewrite occurrences_as_weight, weight_app, copies_alike, as_load, weight_spare
        by (easy || apply NoDup_filter, seq_NoDup).
      unfold once, spare. destruct (in_dec _ _ _) as [H|H];
        rewrite filter_In, in_seq, Z.eqb_eq in H; lia.
  Qed.
End Rings.

Theorem formula_instance_valid : Claim.formula_instance_valid.
Proof.
  intros F. split; [apply rings_valid; [apply three_literals | apply full_clauses_nonempty]|].
  unfold I_of, q_of, count. rewrite rings_count. cbn [elements rings]. lia.
Qed.

Theorem satisfiable_iff_matching : Claim.satisfiable_iff_matching.
Proof.
  intros F. destruct (three_literals F) as [full ->].
  split; [now apply rings_complete|]. intros [P matching].
  exists (assignment_of F P). apply (rings_sound _ full P matching).
Qed.

Theorem matching_gives_assignment : Claim.matching_gives_assignment.
Proof.
  intros F P matching. destruct (three_literals F) as [full _].
  destruct (rings_sound _ full P matching) as [satisfied read].
  split; [exact (full_clauses_sound _ F satisfied)|].
  intros i Hi%in_places. rewrite <- takes_iff, <- (read i Hi). reflexivity.
Qed.
