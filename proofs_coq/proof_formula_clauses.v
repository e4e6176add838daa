(** Splitting and filling give every clause exactly three literals, and keep the answer. *)

From Coq Require Import Bool Lia List ZArith.
From Pinwheel Require Import statement.
Import ListNotations.
Open Scope Z_scope.

Definition clause_true values (c : clause) := exists l, In l c /\ makes_true values l.

Lemma clause_true_nil values : clause_true values [] <-> False.
Proof. split; [now intros (l & [] & _) | easy]. Qed.

Lemma clause_true_cons values l c :
  clause_true values (l :: c) <-> makes_true values l \/ clause_true values c.
Proof. unfold clause_true. rewrite <- !Exists_exists. apply Exists_cons. Qed.

Lemma satisfies_nil values : satisfies values [] <-> True.
Proof. easy. Qed.

Lemma satisfies_cons values c F :
  satisfies values (c :: F) <-> clause_true values c /\ satisfies values F.
Proof. unfold satisfies. rewrite <- !Forall_forall. apply Forall_cons_iff. Qed.

Lemma satisfies_app values F E :
  satisfies values (F ++ E) <-> satisfies values F /\ satisfies values E.
Proof. unfold satisfies. rewrite <- !Forall_forall. apply Forall_app. Qed.

(** Turns a claim about explicit clauses into one about their literals. *)
Ltac literals :=
  rewrite ?satisfies_cons, ?satisfies_nil, ?clause_true_cons, ?clause_true_nil in *.

Lemma negation values y : 0 < y -> makes_true values (- y) <-> ~ makes_true values y.
Proof.
  intros Hy. unfold makes_true. rewrite Z.abs_opp.
  destruct (Z.ltb_spec 0 y), (Z.ltb_spec 0 (- y)); try lia. symmetry. apply not_true_iff_false.
Qed.

(** * Splitting *)

Lemma chain_cases y first rest :
  (length rest <= 2)%nat /\ chain y first rest = [first :: rest] \/
  exists second later, rest = second :: later /\ (2 <= length later)%nat /\
    chain y first rest = [first; second; y] :: chain (y + 1) (- y) later.
Proof.
  destruct rest as [|a [|b [|c rest]]]; [left; cbn; auto..|].
  right. exists a, (b :: c :: rest). repeat split. cbn. lia.
Qed.

(** Induction over the steps of [chain]. *)
Lemma chain_induction (P : Z -> Z -> clause -> formula -> Prop) :
  (forall y first rest, (length rest <= 2)%nat -> P y first rest [first :: rest]) ->
  (forall y first second later pieces, P (y + 1) (- y) later pieces ->
     P y first (second :: later) ([first; second; y] :: pieces)) ->
  forall y first rest, P y first rest (chain y first rest).
Proof.
  intros short long y first rest. revert y first.
  induction rest as [|a rest IH]; intros y first; [apply short; auto|].
  destruct (chain_cases y first (a :: rest)) as [[? ->]|(? & ? & [= <- <-] & _ & ->)]; auto.
Qed.

Lemma chain_shape y first rest : 1 <= count (chain y first rest) /\ three_cnf (chain y first rest).
Proof.
  apply chain_induction; unfold count; cbn [length].
  - intros _ ? ? ?. split; [easy|]. intros c [<-|[]]. cbn. lia.
  - intros ? ? ? _ pieces [_ short]. split; [lia|]. intros c [<-|?]; auto.
Qed.

Lemma chain_sound values y first rest :
  0 < y -> satisfies values (chain y first rest) -> clause_true values (first :: rest).
Proof.
  apply chain_induction; clear.
  - intros y first rest _ _. literals. tauto.
  - intros y first second later pieces IH Hy. specialize (IH ltac:(lia)).
    pose proof (negation values y Hy). literals. tauto.
Qed.

Definition below y (c : clause) := forall l, In l c -> Z.abs l < y.
Definition agree y (old new : Z -> bool) := forall v, v < y -> new v = old v.

(** F stays true whatever the variables from y on are given as values. *)
Definition settled y values F := forall new, agree y values new -> satisfies new F.

Lemma agree_clause y old new c :
  agree y old new -> below y c -> clause_true old c -> clause_true new c.
Proof. intros same small (l & Hl & E). exists l. unfold makes_true. now rewrite same by auto. Qed.

(** The new variable y is true exactly if the first two literals are false. *)
Lemma chain_complete y first rest : forall values,
  0 < y -> below y (first :: rest) -> clause_true values (first :: rest) ->
  exists new, agree y values new /\
    settled (y + count (chain y first rest) - 1) new (chain y first rest).
Proof.
  enough (H : 1 <= count (chain y first rest) /\ forall values,
    0 < y -> below y (first :: rest) -> clause_true values (first :: rest) ->
    exists new, agree y values new /\
      settled (y + count (chain y first rest) - 1) new (chain y first rest)) by apply H.
  apply chain_induction; clear; unfold count; cbn [length].
  - intros y first rest _. split; [easy|]. intros values _ small holds.
    exists values. split; [easy|]. intros new same c [<-|[]].
    apply (agree_clause y values); trivial. intros v Hv. apply same. lia.
  - intros y first second later pieces [some IH]. split; [lia|]. intros values Hy small holds.
    assert (exists needed : bool, if needed then clause_true values later
                                  else clause_true values [first; second]) as [needed why].
    { rewrite 2 clause_true_cons in holds.
      destruct holds as [|[|]]; [exists false | exists false | now exists true]; literals; tauto. }
    set (next v := if v =? y then needed else values v).
    assert (kept : agree y values next).
    { intros v Hv. unfold next. destruct (Z.eqb_spec v y); [lia | easy]. }
    assert (at_y : makes_true next y <-> needed = true).
    { unfold makes_true, next. now rewrite Z.abs_eq, Z.eqb_refl, (proj2 (Z.ltb_lt 0 y)) by lia. }
    assert (small_later : below y later) by (intros l ?; apply small; cbn; auto).
    assert (small_two : below y [first; second]) by (intros l H; apply small; cbn in *; tauto).
    destruct (IH next) as (new & same & rest_true); [lia | | |].
    + intros l [<-|?%small_later]; lia.
    + apply clause_true_cons. rewrite negation, at_y by easy.
      destruct needed; [right; now apply (agree_clause y values) | now left].
    + exists new. split; [intros v Hv; rewrite same by lia; now apply kept|].
      intros last same_last. apply satisfies_cons. split.
      * apply (agree_clause (y + 1) next).
        -- intros v Hv. rewrite same_last by lia. now apply same.
        -- intros l [H|[H|[<-|[]]]]; [| |lia]; apply Z.lt_lt_succ_r, small_two; cbn; auto.
        -- destruct needed; [|apply (agree_clause y values next) in why; trivial];
             literals; intuition.
      * apply rest_true. intros v Hv. apply same_last. lia.
Qed.

Lemma split_short F : forall y, three_cnf (split_clauses y F).
Proof.
  induction F as [|[|first rest] F IH]; intros y c; cbn [split_clauses]; [easy | |].
  - intros [<-|?%IH]; auto with arith.
  - intros [H|H]%in_app_or; revert H; [apply chain_shape | apply IH].
Qed.

Lemma split_sound values F : forall y,
  0 < y -> satisfies values (split_clauses y F) -> satisfies values F.
Proof.
  induction F as [|[|first rest] F IH]; intros y Hy; cbn [split_clauses]; [easy | |].
  - literals. tauto.
  - intros [pieces others]%satisfies_app. destruct (chain_shape y first rest) as [some _].
    apply satisfies_cons. split; [now apply chain_sound with y|]. apply IH in others; [easy | lia].
Qed.

Lemma split_complete F : forall y values, 0 < y -> (forall c, In c F -> below y c) ->
  satisfies values F -> exists new, agree y values new /\ satisfies new (split_clauses y F).
Proof.
  induction F as [|c F IH]; intros y values Hy small; [now exists values|].
  intros [holds others]%satisfies_cons.
  destruct c as [|first rest]; [now apply clause_true_nil in holds|].
  destruct (chain_complete y first rest values) as (next & kept & pieces); auto using in_eq.
  destruct (chain_shape y first rest) as [some _].
  destruct (IH (y + count (chain y first rest) - 1) next) as (new & same & ?); [lia | | |].
  - intros c Hc l Hl. pose proof (small c (or_intror Hc) l Hl). lia.
  - intros c Hc. apply (agree_clause y values); [easy | apply small; now right | now apply others].
  - exists new. split; [intros v Hv; rewrite same by lia; now apply kept|].
    apply satisfies_app. auto.
Qed.

Lemma split_nothing F y : three_cnf F -> split_clauses y F = F.
Proof.
  revert y. induction F as [|c F IH]; intros y short; [easy|].
  assert (three_cnf F) by (intros ? ?; apply short; now right).
  specialize (short c (in_eq _ _)).
  destruct c as [|? [|? [|? [|? ?]]]]; [cbn [split_clauses chain]; now rewrite IH..|].
  cbn in short. lia.
Qed.

Lemma last_variable_spec F :
  0 <= last_variable F /\ forall c, In c F -> below (last_variable F + 1) c.
Proof.
  enough (0 <= last_variable F /\ below (last_variable F + 1) (concat F)) as [? small].
  { split; [easy|]. intros c Hc l Hl. apply small, in_concat. eauto. }
  unfold last_variable. induction (concat F) as [|l rest [? IH]]; [easy|].
  cbn [map fold_right]. split; [lia|]. intros k [<-|?%IH]; lia.
Qed.

(** * Filling *)

Lemma fill_same values c : satisfies values (fill_clause c) <-> clause_true values c.
Proof.
  pose proof (negation values 1 eq_refl : makes_true values (-1) <-> _).
  destruct c as [|a [|b [|c rest]]]; cbn [fill_clause]; literals; tauto.
Qed.

Lemma fill_all_same values F : satisfies values (flat_map fill_clause F) <-> satisfies values F.
Proof.
  induction F as [|c F IH]; [easy|]. cbn [flat_map].
  now rewrite satisfies_app, satisfies_cons, fill_same, IH.
Qed.

Lemma full_clauses_nonempty F : full_clauses F <> [].
Proof.
  destruct F as [|[|a [|b [|c [|d rest]]]] F]; discriminate.
Qed.

Lemma full_clauses_sound values F : satisfies values (full_clauses F) -> satisfies values F.
Proof.
  destruct F as [|c F]; [easy|]. unfold full_clauses. rewrite fill_all_same.
  destruct (last_variable_spec (c :: F)) as [? _]. apply split_sound. lia.
Qed.

Theorem three_literals : Claim.three_literals.
Proof.
  intros [|c0 F0].
  { split; [now intros c [<-|[]]|]. split; intros _; exists (fun _ => true); [|easy].
    intros c [<-|[]]. exists 1. split; [now left | easy]. }
  unfold full_clauses. generalize (c0 :: F0). intros F. split.
  - intros c (piece & short%split_short & filled)%in_flat_map.
    destruct piece as [|? [|? [|? [|? ?]]]]; cbn in short, filled; intuition (subst; easy || lia).
  - destruct (last_variable_spec F) as [? small]. split; intros [values holds].
    + apply (split_complete F (last_variable F + 1)) in holds as (new & _ & ?); [|lia | easy].
      exists new. now apply fill_all_same.
    + exists values. apply (split_sound _ _ (last_variable F + 1)); [lia | now apply fill_all_same].
Qed.
