(** Section 2: dense rigidity, which the paper cites. The proof counts slots in one common
    multiple of the periods, and takes no limit. *)

From Coq Require Import FinFun Lia List Permutation QArith_base Qfield ZArith Znumtheory.
From Pinwheel Require Import counting statement.
Open Scope Z_scope.

Definition tasks (A : list Z) := seq 0 (length A).

Lemma in_tasks A i : In i (tasks A) <-> task A i.
Proof. unfold tasks, task. rewrite in_seq. lia. Qed.

Lemma sum_over_tasks f A : sum (fun i => f (period A i)) (tasks A) = sum f A.
Proof.
  induction A as [|a A IH]; [easy|]. cbn. now rewrite <- seq_shift, sum_map, <- IH.
Qed.

Lemma period_positive A i : instance A -> task A i -> 0 < period A i.
Proof. intros [_ positive] Hi. now apply positive, nth_In. Qed.

Lemma in_class_mod r a t : a <> 0 -> in_class r a t <-> t mod a = r mod a.
Proof.
  intros Ha. split.
  - intros [k E]. replace t with (r + k * a) by lia. now apply Z.mod_add.
  - rewrite !Z.mod_eq by easy. exists (t / a - r / a). lia.
Qed.

Lemma product_of_periods A : (forall a, In a A -> 0 < a) ->
  0 < fold_right Z.mul 1 A /\ forall a, In a A -> (a | fold_right Z.mul 1 A).
Proof.
  induction A as [|a A IH]; cbn; intros positive; [easy|]. destruct IH as [HL divides]; [auto|].
  split; [apply Z.mul_pos_pos; auto|].
  intros b [<-|Hb]; [apply Z.divide_factor_l | apply Z.divide_mul_r; auto].
Qed.

Lemma inject_nonzero a : 0 < a -> ~ (inject_Z a == 0)%Q.
Proof. unfold Qeq. cbn. lia. Qed.

Lemma density_scaled A L : (forall a, In a A -> 0 < a /\ (a | L)) ->
  (inject_Z (sum (fun a => L / a)%Z A) == inject_Z L * density A)%Q.
Proof.
  induction A as [|a A IH]; cbn [sum In]; intros H; [cbn; ring|].
  change (density (a :: A)) with (/ inject_Z a + density A)%Q.
  rewrite inject_Z_plus, IH by auto. destruct (H a) as (Ha & k & ->); [auto|].
  rewrite Z.div_mul, inject_Z_mult by lia. field. now apply inject_nonzero.
Qed.

Lemma density_reordered A B : Permutation A B -> (density A == density B)%Q.
Proof.
  unfold density. induction 1 as [|a A B _ IH|a b A|A B C _ IH _ IH']; cbn [fold_right];
    rewrite ?IH, ?IH'; ring.
Qed.

Lemma feasible_reordered A B : Permutation A B -> feasible B -> feasible A.
Proof.
  intros (E & f & into & injective & moved)%(Permutation_nth A B 0) (sigma & tasks & served).
  exists (fun t => f (sigma t)). unfold schedules, task, period in *. rewrite E in *.
  split; [auto|]. intros j s (i & Hi & <-)%(pigeonhole f _ into injective).
  destruct (served i s Hi) as (t & Ht & <-). exists t. now rewrite <- moved.
Qed.

Theorem intersection_test : Claim.intersection_test.
Proof.
  intros r a s b. split.
  - intros (t & first & second). replace (r - s) with (t - s - (t - r)) by ring.
    apply Z.divide_sub_r; eauto using Z.divide_trans, Z.gcd_divide_l, Z.gcd_divide_r.
  - intros [k E]. destruct (Z.gcd_bezout a b _ eq_refl) as (u & v & bezout).
    exists (r - k * u * a). split; [exists (- k * u); ring | exists (k * v); nia].
Qed.

(** At density one there is no room to spare. If every window serves its task and no slot serves
    two, then no window serves its task twice and no slot is idle. *)
Section NoRoom.
  Variables (A : list Z) (runs : nat -> Z -> bool).
  Hypotheses (valid : instance A) (full : dense A).
  Hypothesis served :
    forall i s, task A i -> exists t, s <= t < s + period A i /\ runs i t = true.
  Hypothesis exclusive :
    forall i j t, task A i -> task A j -> runs i t = true -> runs j t = true -> i = j.

  Let visits i := window (fun t => Z.b2z (runs i t)).
  Let load t := sum (fun i => Z.b2z (runs i t)) (tasks A).
  Let excess s i := visits i s (period A i) - 1.

  Lemma load_at_most_one t : load t <= 1.
  Proof. apply count_at_most_one; [apply seq_NoDup|]. intros i j. rewrite !in_tasks. eauto. Qed.

  Lemma visited i s : task A i -> 1 <= visits i s (period A i).
  Proof.
    intros (t & Ht%in_slots & E)%(served i s).
    change 1 with (Z.b2z true). rewrite <- E.
    apply (term_le_sum (fun t => Z.b2z (runs i t))); [|easy]. intros u _. now destruct (runs i u).
  Qed.

  Lemma excess_nonneg s i : In i (tasks A) -> 0 <= excess s i.
  Proof. intros H%in_tasks%(visited i s). unfold excess. lia. Qed.

  Lemma excess_bound s : sum (excess s) (tasks A) <= load s - 1.
  Proof.
    destruct (product_of_periods A (proj2 valid)) as [HL divides].
    set (L := fold_right Z.mul 1 A) in *. clearbody L.
    assert (shares : sum (fun i => L / period A i) (tasks A) = L).
    { rewrite (sum_over_tasks (Z.div L)). apply inject_Z_injective.
      rewrite (density_scaled A L), (full : (_ == _)%Q); [ring|]. split; [apply valid|]; auto. }
    assert (demand : sum (fun i => L / period A i + excess s i) (tasks A)
                     <= sum (fun i => visits i s L) (tasks A)).
    { apply sum_le. intros i Hi%in_tasks. pose proof (period_positive A i valid Hi).
      destruct (divides (period A i)) as [k ->]; [now apply nth_In|].
      rewrite Z.div_mul by lia. unfold excess, visits.
      replace (k * period A i) with (period A i + (k - 1) * period A i) by lia.
      assert (0 < k) by now apply Z.mul_pos_cancel_r with (period A i).
      rewrite window_split by nia.
      pose proof (windows_at_least _ (period A i) (k - 1) (s + period A i)
                    ltac:(lia) (fun s => visited i s Hi) ltac:(nia)). lia. }
    assert (supply : window load s (1 + (L - 1)) <= load s + (L - 1) * 1).
    { rewrite window_split, window_one, <- (window_const (fun _ => 1) (s + 1) (L - 1) 1) by lia.
      apply Z.add_le_mono_l, sum_le. intros. apply load_at_most_one. }
    unfold visits, window in demand, supply. rewrite sum_add, sum_swap, shares in demand.
    rewrite Zplus_minus in supply. fold load in demand. lia.
  Qed.

  Lemma no_idle_slot t : exists i, task A i /\ runs i t = true.
  Proof.
    pose proof (excess_bound t). pose proof (sum_nonneg _ _ (excess_nonneg t)).
    destruct (count_positive (fun i => runs i t) (tasks A)) as (i & Hi%in_tasks & E); [|eauto].
    fold (load t). lia.
  Qed.

  Lemma visited_once i s : task A i -> visits i s (period A i) = 1.
  Proof.
    intros Hi%in_tasks. pose proof (excess_bound s). pose proof (load_at_most_one s).
    pose proof (term_le_sum _ _ i (excess_nonneg s) Hi). pose proof (excess_nonneg s i Hi).
    enough (E : excess s i = 0) by (unfold excess in E; lia). lia.
  Qed.

  (** Sliding a window by one slot drops s and takes in s + a_i. *)
  Lemma runs_again i s : task A i -> runs i (s + period A i) = runs i s.
  Proof.
    intros Hi. pose proof (period_positive A i valid Hi). apply Z.b2z_inj.
    pose proof (visited_once i s Hi). pose proof (visited_once i (s + 1) Hi).
    pose proof (f_equal (visits i s) (Z.add_comm 1 (period A i))) as E. unfold visits in *.
    rewrite !window_split, !window_one in E; lia.
  Qed.

  Lemma runs_on_class i r t : task A i -> in_class r (period A i) t -> runs i t = runs i r.
  Proof.
    intros Hi [k E]. replace t with (r + k * period A i) by lia. clear E.
    induction k as [|k IH|k IH] using Z.peano_ind; [f_equal; lia | |]; rewrite <- IH.
    - rewrite <- (runs_again i (r + k * _)) by easy. f_equal. lia.
    - rewrite <- runs_again by easy. f_equal. lia.
  Qed.
End NoRoom.

Lemma classes_of_schedule A sigma : instance A -> dense A -> schedules A sigma ->
  exists r, disjoint_classes A r /\
    forall i t, task A i -> in_class (r i) (period A i) t -> sigma t = i.
Proof.
  intros valid full (_ & served). set (runs i t := (sigma t =? i)%nat).
  set (r i := match find (runs i) (slots 0 (period A i)) with Some t => t | None => 0 end).
  assert (first : forall i, task A i -> 0 <= r i < period A i /\ runs i (r i) = true).
  { intros i (t & Ht%in_slots & E%Nat.eqb_eq)%(served i 0). unfold r.
    destruct (find _ _) eqn:F.
    - now apply find_some in F as [?%in_slots ?].
    - apply (find_none _ _ F) in Ht. unfold runs in Ht. congruence. }
  assert (owner : forall i t, task A i -> in_class (r i) (period A i) t -> sigma t = i).
  { intros i t Hi Ht. apply Nat.eqb_eq. fold (runs i t).
    rewrite (runs_on_class A runs valid full) with (r := r i); trivial; [now apply first | |].
    - intros j s (u & Hu & E%Nat.eqb_eq)%(served j s). eauto.
    - intros j k u _ _ <-%Nat.eqb_eq <-%Nat.eqb_eq. reflexivity. }
  exists r. split; [|exact owner]. split; [apply first|].
  intros i j t Hi Hj Ei%owner Ej%owner; congruence.
Qed.

Lemma schedule_gives_classes A :
  instance A -> dense A -> feasible A -> exists r, disjoint_classes A r.
Proof. intros valid full [sigma (r & ? & _)%classes_of_schedule]; eauto. Qed.

Section Classes.
  Variables (A : list Z) (r : nat -> Z).
  Hypotheses (valid : instance A) (full : dense A) (disjoint : disjoint_classes A r).

  Let runs i t := if Zdivide_dec (period A i) (t - r i) then true else false.

  Lemma runs_iff i t : runs i t = true <-> in_class (r i) (period A i) t.
  Proof. unfold runs. now destruct Zdivide_dec. Qed.

  Lemma class_serves i s : task A i -> exists t, s <= t < s + period A i /\ runs i t = true.
  Proof.
    intros Ha%(period_positive A i valid). exists (s + (r i - s) mod period A i). split.
    - pose proof (Z.mod_pos_bound (r i - s) _ Ha). lia.
    - apply runs_iff. exists (- ((r i - s) / period A i)). rewrite Z.mod_eq; lia.
  Qed.

  Lemma classes_cover t : exists i, task A i /\ in_class (r i) (period A i) t.
  Proof.
    destruct (no_idle_slot A runs valid full class_serves) with t as (i & Hi & E%runs_iff);
      [|eauto].
    intros i j u. rewrite !runs_iff. apply disjoint.
  Qed.

  Lemma classes_give_schedule : exists sigma, schedules A sigma /\
    forall i t, task A i -> sigma t = i <-> in_class (r i) (period A i) t.
  Proof.
    set (sigma t := match find (fun i => runs i t) (tasks A) with Some i => i | None => O end).
    assert (chosen : forall t, task A (sigma t) /\ runs (sigma t) t = true).
    { intros t. unfold sigma. destruct (find _ _) eqn:F.
      - now apply find_some in F as [?%in_tasks ?].
      - destruct (classes_cover t) as (i & Hi%in_tasks%(find_none _ _ F) & E%runs_iff).
        congruence. }
    assert (owner : forall i t, task A i -> sigma t = i <-> in_class (r i) (period A i) t).
    { intros i t Hi. destruct (chosen t) as [? ?%runs_iff].
      split; [now intros <- | now apply disjoint]. }
    exists sigma. split; [split; [apply chosen|] | exact owner]. intros i s Hi.
    destruct (class_serves i s Hi) as (t & Ht & E%runs_iff%owner); eauto.
  Qed.
End Classes.

Theorem dense_rigidity : Claim.dense_rigidity.
Proof.
  intros A valid full. split; [split|].
  - now apply schedule_gives_classes.
  - intros [r (sigma & served & _)%classes_give_schedule]; [now exists sigma | assumption..].
  - intros r. now apply classes_cover.
Qed.

Theorem schedules_are_classes : Claim.schedules_are_classes.
Proof.
  intros A sigma valid full (r & disjoint & owner)%classes_of_schedule; trivial.
  exists r. split; [easy|]. intros i t Hi. split; [intros <- | auto].
  destruct (classes_cover A r valid full disjoint t) as (j & Hj & class).
  now rewrite (owner j t).
Qed.

(** Rigidity for tasks that have names and not positions, with residues of any size. *)
Section Named.
  Context {Name : Type} (names : list Name) (a : Name -> Z).
  Hypothesis name_eq_dec : forall x y : Name, {x = y} + {x <> y}.
  Hypotheses (distinct : NoDup names) (valid : instance (map a names)) (full : dense (map a names)).

  Definition apart (r : Name -> Z) := forall x y t,
    In x names -> In y names -> in_class (r x) (a x) t -> in_class (r y) (a y) t -> x = y.

  Lemma period_of_name i x0 : task (map a names) i ->
    In (nth i names x0) names /\ period (map a names) i = a (nth i names x0).
  Proof.
    unfold task, period. intros Hi. rewrite (nth_indep _ 0 (a x0) Hi), map_nth.
    rewrite map_length in Hi. auto using nth_In.
  Qed.

  Let reduced x0 r i := r (nth i names x0) mod period (map a names) i.

  Lemma same_class x0 r i t : task (map a names) i ->
    in_class (reduced x0 r i) (period (map a names) i) t ->
    in_class (r (nth i names x0)) (a (nth i names x0)) t.
  Proof.
    intros Hi. rewrite <- (proj2 (period_of_name i x0 Hi)). unfold reduced.
    pose proof (period_positive _ i valid Hi). now rewrite !in_class_mod, Z.mod_mod by lia.
  Qed.

  Lemma by_position x0 r : apart r -> disjoint_classes (map a names) (reduced x0 r).
  Proof.
    intros disjoint. split; [intros i Hi; now apply Z.mod_pos_bound, period_positive|].
    intros i j t Hi Hj Ci%same_class Cj%same_class; trivial.
    apply (proj1 (NoDup_nth names x0) distinct); try now rewrite <- (map_length a).
    apply disjoint with t; trivial; now apply period_of_name.
  Qed.

  Lemma named_rigidity : feasible (map a names) <-> exists r, apart r.
  Proof.
    assert (x0 : Name) by (destruct names; [now destruct (proj1 valid) | assumption]).
    rewrite (proj1 (dense_rigidity _ valid full)). split.
    - intros (r & _ & disjoint).
      set (at_position x i := if name_eq_dec (nth i names x0) x then true else false).
      set (position x := hd O (filter (at_position x) (tasks (map a names)))).
      assert (found : forall x, In x names ->
                task (map a names) (position x) /\ nth (position x) names x0 = x).
      { intros x (i & Hi & E)%(In_nth _ _ x0).
        assert (H : In i (filter (at_position x) (tasks (map a names)))).
        { rewrite filter_In, in_tasks. unfold task, at_position. rewrite map_length.
          now destruct name_eq_dec. }
        assert (P : In (position x) (filter (at_position x) (tasks (map a names)))).
        { unfold position. destruct (filter _ _); [easy | now left]. }
        apply filter_In in P as [?%in_tasks P]. unfold at_position in P.
        now destruct name_eq_dec in P. }
      exists (fun x => r (position x)). intros x y t [Hx Ex]%found [Hy Ey]%found Cx Cy.
      rewrite <- Ex, <- Ey. f_equal. apply disjoint with t; trivial.
      + now rewrite (proj2 (period_of_name _ x0 Hx)), Ex.
      + now rewrite (proj2 (period_of_name _ x0 Hy)), Ey.
    - intros [r disjoint]. eexists. exact (by_position x0 r disjoint).
  Qed.

  Lemma named_cover r t : apart r -> exists x, In x names /\ in_class (r x) (a x) t.
  Proof.
    assert (x0 : Name) by (destruct names; [now destruct (proj1 valid) | assumption]).
    intros disjoint%(by_position x0).
    destruct (classes_cover _ _ valid full disjoint t) as (i & Hi & class).
    exists (nth i names x0). split; [now apply period_of_name | now apply same_class].
  Qed.
End Named.
