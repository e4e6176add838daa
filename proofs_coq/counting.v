(** Sums over lists and over windows of time, and what else the proofs need of finite lists. *)

From Coq Require Import Lia List Setoid ZArith.
From Pinwheel Require Import statement.
Import ListNotations.
Open Scope Z_scope.

Section Lists.
  Context {X Y : Type}.

  Lemma NoDup_app (l k : list X) :
    NoDup l -> NoDup k -> (forall x, In x l -> ~ In x k) -> NoDup (l ++ k).
  Proof.
    induction 1 as [|x l fresh _ IH]; cbn; intros Hk apart; [assumption|].
    constructor; [rewrite in_app_iff; firstorder | auto].
  Qed.

  Lemma NoDup_map_on (f : X -> Y) l :
    NoDup l -> (forall x y, In x l -> In y l -> f x = f y -> x = y) -> NoDup (map f l).
  Proof.
    induction 1 as [|x l fresh _ IH]; cbn; intros inj; constructor; [|auto].
    intros (y & E & Hy)%in_map_iff. apply inj in E; subst; auto.
  Qed.

  Lemma NoDup_map_injective (f : X -> Y) l x y :
    NoDup (map f l) -> In x l -> In y l -> f x = f y -> x = y.
  Proof.
    induction l as [|z l IH]; cbn; [tauto|]. intros [fresh N]%NoDup_cons_iff.
    intros [->|Hx] [->|Hy] E; auto; destruct fresh; [rewrite E | rewrite <- E]; now apply in_map.
  Qed.

  Lemma filter_map_length (b : Y -> bool) (f : X -> Y) l :
    length (filter b (map f l)) = length (filter (fun x => b (f x)) l).
  Proof. induction l as [|x l IH]; cbn; [easy|]. destruct (b (f x)); cbn; congruence. Qed.

  Lemma filter_filter (b c : X -> bool) l :
    filter c (filter b l) = filter (fun x => andb (b x) (c x)) l.
  Proof. induction l as [|x l IH]; cbn; [easy|]. destruct (b x); cbn; now rewrite IH. Qed.

  Lemma unique_iff_count (P : X -> Prop) (b : X -> bool) l :
    NoDup l -> (forall x, In x l <-> P x) ->
    (exists! x, P x /\ b x = true) <-> length (filter b l) = 1%nat.
  Proof.
    intros N%(NoDup_filter b) listed. unfold unique.
    setoid_rewrite <- listed. setoid_rewrite <- filter_In.
    destruct (filter b l) as [|x [|y rest]]; cbn; split; try easy.
    - now intros (? & [] & _).
    - exists x. tauto.
    - intros (z & _ & only). apply NoDup_cons_iff in N as [[] _]. left.
      rewrite <- (only x), <- (only y); auto.
  Qed.
End Lists.

(** The pieces are apart because [source] tells from an item which piece it is in. *)
Lemma NoDup_flat_map {X Y} (source : Y -> X) (f : X -> list Y) l :
  NoDup l -> (forall x, NoDup (f x)) -> (forall x y, In y (f x) -> source y = x) ->
  NoDup (flat_map f l).
Proof.
  intros N each back. induction N as [|x l fresh _ IH]; cbn; [constructor|].
  apply NoDup_app; auto. intros y <-%back (x' & Hx' & <-%back)%in_flat_map. auto.
Qed.

Lemma pigeonhole (f : nat -> nat) n :
  (forall i, i < n -> f i < n)%nat ->
  (forall i j, i < n -> j < n -> f i = f j -> i = j)%nat ->
  (forall t, t < n -> exists i, i < n /\ f i = t)%nat.
Proof.
  intros into inj t Ht.
  assert (onto : incl (seq 0 n) (map f (seq 0 n))).
  { apply NoDup_length_incl.
    - apply NoDup_map_on; [apply seq_NoDup|]. intros i j [_ Hi]%in_seq [_ Hj]%in_seq. auto.
    - now rewrite map_length.
    - intros y (i & <- & [_ Hi]%in_seq)%in_map_iff. apply in_seq. auto with arith. }
  specialize (onto t). rewrite in_seq, in_map_iff in onto.
  destruct onto as (i & E & [_ Hi]%in_seq); [lia | eauto].
Qed.

Section Sums.
  Context {X : Type}.
  Implicit Types (f g : X -> Z) (l : list X).

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof. induction l; cbn; intros; [easy | apply Z.add_le_mono; auto]. Qed.

  Lemma sum_ext f g l : (forall x, In x l -> f x = g x) -> sum f l = sum g l.
  Proof. induction l; cbn; intros; [easy | f_equal; auto]. Qed.

  Lemma sum_add f g l : sum (fun x => f x + g x) l = sum f l + sum g l.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_zero l : sum (fun _ => 0) l = 0.
  Proof. now induction l. Qed.

  Lemma sum_const c l : sum (fun _ => c) l = Z.of_nat (length l) * c.
  Proof. induction l; cbn [sum length]; lia. Qed.

  Lemma sum_repeat f x k : sum f (repeat x k) = Z.of_nat k * f x.
  Proof. induction k; cbn [sum repeat]; lia. Qed.

  Lemma sum_app f l k : sum f (l ++ k) = sum f l + sum f k.
  Proof. induction l; cbn; lia. Qed.

  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. intros H%sum_le. now rewrite sum_zero in H. Qed.

  Lemma term_le_sum f l x : (forall x, In x l -> 0 <= f x) -> In x l -> f x <= sum f l.
  Proof.
    intros nonneg (l1 & l2 & ->)%in_split. rewrite sum_app. cbn.
    enough (0 <= sum f l1 /\ 0 <= sum f l2) by lia.
    split; apply sum_nonneg; auto with datatypes.
  Qed.

  Lemma sum_counts (b : X -> bool) l :
    sum (fun x => Z.b2z (b x)) l = Z.of_nat (length (filter b l)).
  Proof.
    induction l as [|x l IH]; cbn [sum filter]; [easy|]. destruct (b x); cbn [length Z.b2z]; lia.
  Qed.

  Lemma count_at_most_one (b : X -> bool) l :
    NoDup l -> (forall x y, In x l -> In y l -> b x = true -> b y = true -> x = y) ->
    sum (fun x => Z.b2z (b x)) l <= 1.
  Proof.
    intros N%(NoDup_filter b) unique. rewrite sum_counts.
    pose proof (fun x => proj1 (filter_In b x l)) as member.
    destruct (filter b l) as [|x [|y rest]]; [easy | easy |].
    destruct (member x), (member y); cbn; auto.
    apply NoDup_cons_iff in N as [[] _]. left. auto.
  Qed.

  Lemma count_positive (b : X -> bool) l :
    1 <= sum (fun x => Z.b2z (b x)) l -> exists x, In x l /\ b x = true.
  Proof.
    rewrite sum_counts. destruct (filter b l) as [|x rest] eqn:E; [easy|].
    exists x. apply filter_In. rewrite E. now left.
  Qed.
End Sums.

Lemma count_as_sum {X} (l : list X) : count l = sum (fun _ => 1) l.
Proof. rewrite sum_const. unfold count. lia. Qed.

Lemma sum_map {X Y} (f : Y -> Z) (g : X -> Y) l : sum f (map g l) = sum (fun x => f (g x)) l.
Proof. induction l; cbn; congruence. Qed.

Lemma sum_flat_map {X Y} (f : Y -> Z) (g : X -> list Y) l :
  sum f (flat_map g l) = sum (fun x => sum f (g x)) l.
Proof. induction l; cbn; rewrite ?sum_app; congruence. Qed.

Lemma sum_swap {X Y} (f : X -> Y -> Z) l k :
  sum (fun x => sum (f x) k) l = sum (fun y => sum (fun x => f x y) l) k.
Proof. induction l as [|x l IH]; cbn; [now rewrite sum_zero | now rewrite sum_add, IH]. Qed.

(** The a slots from s on, and the sum of f over them. *)
Definition slots (s a : Z) := map (fun i => s + Z.of_nat i) (seq 0 (Z.to_nat a)).
Definition window (f : Z -> Z) s a := sum f (slots s a).

Lemma in_slots s a t : In t (slots s a) <-> s <= t < s + a.
Proof.
  unfold slots. rewrite in_map_iff. split.
  - intros (i & <- & Hi%in_seq). lia.
  - exists (Z.to_nat (t - s)). rewrite in_seq. lia.
Qed.

Lemma slots_NoDup s a : NoDup (slots s a).
Proof. apply NoDup_map_on; [apply seq_NoDup | lia]. Qed.

Lemma window_succ f s a : 0 <= a -> window f s (Z.succ a) = window f s a + f (s + a).
Proof.
  intros Ha. unfold window, slots. rewrite Z2Nat.inj_succ, seq_S, map_app, sum_app by easy.
  cbn. rewrite Z2Nat.id; lia.
Qed.

Lemma window_one f s : window f s 1 = f s.
Proof. change (f (s + 0) + 0 = f s). now rewrite !Z.add_0_r. Qed.

Lemma window_split f s a b :
  0 <= a -> 0 <= b -> window f s (a + b) = window f s a + window f (s + a) b.
Proof.
  intros Ha. revert b. apply natlike_ind; [now rewrite !Z.add_0_r|]. intros b Hb IH.
  rewrite Z.add_succ_r, !window_succ, IH, !Z.add_assoc by lia. reflexivity.
Qed.

Lemma window_const f s a c :
  0 <= a -> (forall t, s <= t < s + a -> f t = c) -> window f s a = a * c.
Proof.
  intros Ha. pattern a. revert a Ha. apply natlike_ind; [easy|]. intros a Ha IH const.
  rewrite window_succ, IH, (const (s + a)); try lia. intros; apply const; lia.
Qed.

Lemma window_shift f s d a : window f (s + d) a = window (fun t => f (t + d)) s a.
Proof. unfold window, slots. rewrite !sum_map. apply sum_ext. intros. f_equal. lia. Qed.

Lemma window_periodic f a k :
  0 <= a -> (forall t j, f (t + j * a) = f t) -> 0 <= k -> window f 0 (k * a) = k * window f 0 a.
Proof.
  intros Ha periodic. revert k. apply natlike_ind; [easy|]. intros k Hk IH.
  rewrite !Z.mul_succ_l, window_split, IH, window_shift by nia.
  f_equal. now apply sum_ext.
Qed.

Lemma windows_at_least f a k s :
  0 <= a -> (forall s, 1 <= window f s a) -> 0 <= k -> k <= window f s (k * a).
Proof.
  intros Ha served. revert k. apply natlike_ind; [easy|]. intros k Hk IH.
  rewrite Z.mul_succ_l, window_split by nia. specialize (served (s + k * a)). lia.
Qed.
