(** Section 3: triangles, markers and their products, and the density of A(G). *)

From Coq Require Import Bool Lia List Permutation QArith_base Qfield ZArith Znumtheory.
From Pinwheel Require Import counting statement primes proof_2_model.
Import ListNotations.
Open Scope Z_scope.

(** * Graphs *)

Lemma part_eq_dec (p q : part) : {p = q} + {p <> q}.
Proof. decide equality. Defined.

Lemma triple_eq_dec (T U : triple) : {T = U} + {T <> U}.
Proof. repeat decide equality. Defined.

Lemma in_parts p : In p parts.
Proof. destruct p; cbn; auto. Qed.

Lemma in_vertices n p i : In (p, i) (vertices n) <-> (i < n)%nat.
Proof. unfold vertices. rewrite in_prod_iff, in_seq. pose proof (in_parts p). intuition lia. Qed.

Lemma vertex_count n : Z.of_nat (length (vertices n)) = 3 * Z.of_nat n.
Proof. unfold vertices, vertex. rewrite prod_length, seq_length. cbn [length parts]. lia. Qed.

Lemma vertices_NoDup n : NoDup (vertices n).
Proof.
  change (NoDup (flat_map (fun p => map (pair p) (seq 0 n)) parts)). apply (NoDup_flat_map fst).
  - repeat constructor; cbn; intuition discriminate.
  - intros p. apply NoDup_map_on; [apply seq_NoDup | congruence].
  - now intros p v (i & <- & _)%in_map_iff.
Qed.

Lemma same_iff u v : same u v = true <-> u = v.
Proof.
  unfold same. rewrite andb_true_iff, !Nat.eqb_eq. split; [|now intros ->].
  destruct u as [[] i], v as [[] j]; cbn; now intros [? ->].
Qed.

Lemma holds_iff p i T : holds (p, i) T = true <-> corner T p = i.
Proof. apply Nat.eqb_eq. Qed.

Lemma adjacent_iff G u v : adjacent G u v = true <-> In (u, v) (edges G) \/ In (v, u) (edges G).
Proof.
  unfold adjacent. rewrite existsb_exists. split.
  - intros ([a b] & He & E). rewrite orb_true_iff, !andb_true_iff, !same_iff in E.
    destruct E as [[<- <-]|[<- <-]]; auto.
  - intros [He|He]; eexists; (split; [exact He|]); cbn;
      rewrite orb_true_iff, !andb_true_iff, !same_iff; auto.
Qed.

Theorem triangle_list : Claim.triangle_list.
Proof.
  intros G. unfold triangles. split.
  - apply (NoDup_flat_map (fun T => corner T PX)); [apply seq_NoDup | intros x |].
    + apply (NoDup_flat_map (fun T => corner T PY)); [apply NoDup_filter, seq_NoDup | intros y |].
      * apply NoDup_map_on; [apply NoDup_filter, seq_NoDup | congruence].
      * now intros y T (z & <- & _)%in_map_iff.
    + now intros x T (y & _ & (z & <- & _)%in_map_iff)%in_flat_map.
  - intros x y z. rewrite in_flat_map. split.
    + intros (x' & [_ ?]%in_seq & (y' & Hy & (z' & [= -> -> ->] & Hz)%in_map_iff)%in_flat_map).
      apply filter_In in Hy as [[_ ?]%in_seq ?], Hz as [[_ ?]%in_seq ?%andb_true_iff]. tauto.
    + intros (bounds & xy & xz & yz). exists x. split; [apply in_seq; lia|].
      apply in_flat_map. exists y. split; [|apply in_map]; apply filter_In;
        (split; [apply in_seq; lia|]); auto using andb_true_intro.
Qed.

Definition in_triangles G := proj2 (triangle_list G).

Lemma corner_in_range G T p : In T (triangles G) -> (corner T p < size G)%nat.
Proof. destruct T as [[x y] z]. intros [H _]%in_triangles. now destruct p. Qed.

Lemma occurs_iff v Ts : (1 <= occurrences v Ts)%nat <-> exists T, In T Ts /\ holds v T = true.
Proof.
  unfold occurrences. setoid_rewrite <- filter_In. destruct (filter _ _) as [|T rest]; cbn.
  - split; [lia | now intros []].
  - split; [eauto | lia].
Qed.

(** Exact covers, by counting. *)
Lemma cover_from_counts n Ts P :
  incl P Ts -> (forall v, In v (vertices n) -> occurrences v P = 1%nat) -> has_exact_cover n Ts.
Proof.
  intros real counted. exists P. split; [easy|]. intros v E%counted. unfold occurrences in E.
  pose proof (fun T => filter_In (holds v) T P) as listed.
  destruct (filter _ _) as [|T [|]]; try easy.
  exists T. split; [apply listed; now left | now intros U [|[]]%listed].
Qed.

Lemma takes_iff P T : takes P T = true <-> In T P.
Proof.
  assert (equal : forall U, forallb (fun p => corner U p =? corner T p)%nat parts = true <-> U = T).
  { destruct T as [[x y] z]. intros [[a b] c]. cbn [forallb parts corner].
    rewrite !andb_true_iff, !Nat.eqb_eq. intuition congruence. }
  unfold takes. rewrite existsb_exists. split; [now intros (U & ? & <-%equal)|].
  exists T. now rewrite equal.
Qed.

Lemma taken_once n Ts P : NoDup Ts -> exact_cover n Ts P ->
  forall v, In v (vertices n) -> occurrences v (filter (takes P) Ts) = 1%nat.
Proof.
  intros N [real unique] v Hv. apply (unique_iff_count (fun T => In T P)); auto using NoDup_filter.
  intros T. rewrite filter_In, takes_iff. intuition auto.
Qed.

Lemma counts_from_cover n Ts : NoDup Ts -> has_exact_cover n Ts ->
  exists chosen, forall v, In v (vertices n) -> occurrences v (filter chosen Ts) = 1%nat.
Proof. intros N [P cover]. exists (takes P). now apply taken_once. Qed.

(** All that Sections 3 to 6 ask of the triangles, bar Lemma 4.2. It holds of 3DM's triples too. *)
Record sparse n (Ts : list triple) : Prop := {
  nonempty : (1 <= n)%nat;
  in_range : forall T p, In T Ts -> (corner T p < n)%nat;
  one_to_three : forall v, In v (vertices n) -> (1 <= occurrences v Ts <= 3)%nat
}.

Lemma triangles_sparse G : valid_graph G -> sparse (size G) (triangles G).
Proof. intros (? & _ & few). split; [easy | apply corner_in_range | apply few]. Qed.

Lemma triples_sparse I : valid_3dm I -> sparse (elements I) (triples I).
Proof. intros (? & _ & ? & few). split; [easy | easy | intros v ?%few; lia]. Qed.

(** * Markers *)

(** All that the proofs ask of the markers. That they exceed n is not among it. *)
Record good_marking Ts (M : marking) : Prop := {
  marks_triples : forall T, In T (map fst M) <-> In T Ts;
  markers_distinct : NoDup (map snd M);
  markers_prime : forall p, In p (map snd M) -> prime p /\ 3 < p
}.

Lemma mark_above_spec Ts : forall b, 1 < b -> let M := mark_above b Ts in
  map fst M = Ts /\ NoDup (map snd M) /\ forall p, In p (map snd M) -> prime p /\ b < p.
Proof.
  induction Ts as [|T Ts IH]; intros b Hb; cbn; [now repeat constructor|].
  destruct (successive_primes b Hb) as (next & above & _).
  destruct (IH (next_prime b)) as (-> & distinct & later); [lia|]. split; [easy|]. split.
  - constructor; [intros ?%later; lia | easy].
  - intros p [<-|[? ?]%later]; (split; [easy | lia]).
Qed.

Lemma mark_above_is_good b Ts Us : 3 <= b -> Permutation Us Ts -> good_marking Ts (mark_above b Us).
Proof.
  intros Hb order. destruct (mark_above_spec Us b) as (E & ? & above); [lia|].
  split; [intros T; now rewrite E, order | easy |].
  intros p [? ?]%above. split; [easy | lia].
Qed.

Lemma mark_is_good n Ts Us : Permutation Us Ts -> good_marking Ts (mark n Us).
Proof. apply mark_above_is_good, Z.le_max_l. Qed.

Lemma product_positive M v : (forall p, In p (map snd M) -> 0 < p) -> 0 < marker_product M v.
Proof.
  induction M as [|[T p] M IH]; cbn; [easy|]. destruct (holds v T); auto using Z.mul_pos_pos.
Qed.

Lemma marker_divides M v T p : In (T, p) M -> holds v T = true -> (p | marker_product M v).
Proof.
  induction M as [|[U q] M IH]; cbn; [easy|]. intros [[= -> ->]|H] Hv.
  - rewrite Hv. apply Z.divide_factor_l.
  - destruct (holds v U); auto using Z.divide_mul_r.
Qed.

Lemma coprime_to_product M v a :
  (forall T p, In (T, p) M -> holds v T = true -> rel_prime a p) ->
    rel_prime a (marker_product M v).
Proof.
  induction M as [|[T p] M IH]; cbn; intros H; [apply rel_prime_sym, rel_prime_1|].
  destruct (holds v T) eqn:E; [apply rel_prime_mult|]; eauto.
Qed.

(** * The tasks of A(G) by name: (v, 0) is the witness of v, and (v, l) its l-th cell. *)

Definition name : Set := vertex * Z.

Lemma name_eq_dec (x y : name) : {x = y} + {x <> y}.
Proof. decide equality; [apply Z.eq_dec | repeat decide equality]. Qed.

Lemma density_app A B : (density (A ++ B) == density A + density B)%Q.
Proof. unfold density. induction A as [|a A IH]; cbn [app fold_right]; [|rewrite IH]; ring. Qed.

Lemma density_repeat a k : (density (repeat a k) == inject_Z (Z.of_nat k) * / inject_Z a)%Q.
Proof.
  unfold density. induction k as [|k IH]; cbn [repeat fold_right]; [reflexivity|].
  rewrite IH, Nat2Z.inj_succ. unfold Z.succ. rewrite inject_Z_plus. ring.
Qed.

Definition block_periods n m := n * m :: repeat (3 * n * m) (Z.to_nat (m - 3)).

Lemma block_density n m :
  0 < n -> 3 < m -> (density (block_periods n m) == / inject_Z (3 * n))%Q.
Proof.
  intros Hn Hm. change (density (block_periods n m)) with
    (/ inject_Z (n * m) + density (repeat (3 * n * m)%Z (Z.to_nat (m - 3))))%Q.
  rewrite density_repeat, Z2Nat.id by lia. unfold Z.sub.
  rewrite inject_Z_plus, !inject_Z_mult. change (inject_Z (- (3))) with (- inject_Z 3)%Q.
  field. split; apply inject_nonzero; lia.
Qed.

Section Marked.
  Variables (size : nat) (Ts : list triple) (M : marking).
  Hypotheses (valid : sparse size Ts) (good : good_marking Ts M).

  Let n := Z.of_nat size.
  Let m := marker_product M.
  Let V := vertices size.

  Lemma n_positive : 0 < n.
  Proof. pose proof (nonempty _ _ valid). lia. Qed.

  Lemma marker_of T : In T Ts -> exists p, prime p /\ 3 < p /\ In (T, p) M.
  Proof.
    intros ([U p] & <- & H)%(marks_triples Ts M good)%in_map_iff. exists p.
    now destruct (markers_prime Ts M good p (in_map snd _ _ H)).
  Qed.

  Lemma product_above_three v : In v V -> 3 < m v.
  Proof.
    intros Hv. destruct (one_to_three _ _ valid v Hv) as [some _].
    apply occurs_iff in some as (T & (p & _ & Hp & marked)%marker_of & through).
    enough (p <= m v) by lia. apply Z.divide_pos_le; [|now apply marker_divides with T].
    apply product_positive. intros q H%(markers_prime Ts M good). lia.
  Qed.

  (** Equation (4), in the direction that soundness uses. *)
  Lemma coprime_products u v :
    (forall T, In T Ts -> holds u T = true -> holds v T = true -> False) ->
    rel_prime (m u) (m v).
  Proof.
    intros unshared. destruct good as [listed distinct primes].
    apply coprime_to_product. intros T p HT Hv.
    apply rel_prime_sym, coprime_to_product. intros U q HU Hu.
    destruct (primes p (in_map snd _ _ HT)), (primes q (in_map snd _ _ HU)).
    apply prime_rel_prime; [easy|]. intros ->%prime_div_prime; trivial.
    injection (NoDup_map_injective snd M _ _ distinct HT HU eq_refl) as ->.
    apply (unshared U); trivial. apply listed, (in_map fst _ _ HU).
  Qed.

  Definition names : list name := flat_map (fun v => map (pair v) (0 :: slots 1 (m v - 3))) V.
  Definition local_period (x : name) := if snd x =? 0 then m (fst x) else 3 * m (fst x).
  Definition period_of (x : name) := n * local_period x.

  Lemma in_names v l : In (v, l) names <-> In v V /\ (l = 0 \/ 1 <= l <= m v - 3).
  Proof.
    unfold names. rewrite in_flat_map. split.
    - intros (u & Hu & (k & [= -> ->] & [<-|H%in_slots])%in_map_iff); (split; [easy | lia]).
    - intros [Hv Hl]. exists v. split; [easy|]. apply in_map. cbn [In]. rewrite in_slots. lia.
  Qed.

  Lemma names_NoDup : NoDup names.
  Proof.
    apply (NoDup_flat_map fst); [apply vertices_NoDup | |now intros v x (l & <- & _)%in_map_iff].
    intros v. apply NoDup_map_on; [|congruence].
    constructor; [rewrite in_slots; lia | apply slots_NoDup].
  Qed.

  Lemma periods_by_block : periods size M = flat_map (fun v => block_periods n (m v)) V.
  Proof.
    unfold periods, blocks. fold V. induction V as [|v rest IH]; [easy|].
    cbn [flat_map]. now rewrite <- IH.
  Qed.

  Lemma periods_by_name : periods size M = map period_of names.
  Proof.
    rewrite periods_by_block. unfold names. induction V as [|v rest IH]; [easy|].
    cbn [flat_map]. rewrite map_app, IH. f_equal. unfold block_periods, slots. cbn [map]. f_equal.
    generalize O. induction (Z.to_nat (m v - 3)) as [|k IHk]; intros i; [easy|].
    cbn [repeat seq map]. rewrite <- IHk. f_equal. unfold period_of, local_period. cbn [fst snd].
    destruct (Z.eqb_spec (1 + Z.of_nat i) 0); lia.
  Qed.

  Lemma periods_instance : instance (periods size M).
  Proof.
    rewrite periods_by_block. pose proof n_positive. split.
    - unfold V, vertices. pose proof (nonempty _ _ valid). now destruct size.
    - intros a (v & Hv%product_above_three & [<-| ->%repeat_spec])%in_flat_map; nia.
  Qed.

  (** Proposition 3.3. *)
  Lemma periods_dense : dense (periods size M).
  Proof.
    unfold dense. rewrite periods_by_block. pose proof n_positive.
    assert (alike : forall vs, incl vs V ->
      (density (flat_map (fun v => block_periods n (m v)) vs)
       == density (repeat (3 * n)%Z (length vs)))%Q).
    { induction vs as [|v vs IH]; [easy|]. intros [Hv%product_above_three rest]%incl_cons_inv.
      cbn [flat_map]. now rewrite density_app, block_density, IH. }
    rewrite alike, density_repeat by apply incl_refl.
    unfold V. rewrite vertex_count. fold n. field. apply inject_nonzero. lia.
  Qed.

  Lemma feasible_iff_apart : feasible (periods size M) <-> exists r, apart names period_of r.
  Proof.
    generalize periods_instance, periods_dense. rewrite periods_by_name.
    apply named_rigidity; [apply name_eq_dec | apply names_NoDup].
  Qed.

  Lemma some_task_runs r t :
    apart names period_of r -> exists x, In x names /\ in_class (r x) (period_of x) t.
  Proof.
    generalize periods_instance, periods_dense. rewrite periods_by_name.
    intros. apply named_cover; auto using names_NoDup.
  Qed.
End Marked.

Theorem exact_density : Claim.exact_density.
Proof.
  intros G valid%triangles_sparse.
  split; [eapply periods_instance | eapply periods_dense]; eauto using mark_is_good.
Qed.
