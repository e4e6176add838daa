(** What executable.v computes is what statement.v defines. *)

From Coq Require Import Bool Lia List Sorted ZArith.
From Pinwheel Require Import counting statement executable primes proof_3_reduction.
Import ListNotations.
Open Scope nat_scope.

Lemma key_injective u v : key u = key v -> u = v.
Proof. destruct u as [[] i], v as [[] j]; now intros [= ->%SuccNat2Pos.inj] || discriminate. Qed.

Lemma get_empty {X} k : get k (@Empty X) = [].
Proof. now destruct k. Qed.

Lemma get_push {X} (x : X) k : forall j table,
  get j (push k x table) = if (k =? j)%positive then x :: get j table else get j table.
Proof. induction k; intros [j|j|] []; cbn; now rewrite ?IHk, ?get_empty. Qed.

Lemma lookup_index {X} (l : list (vertex * X)) v :
  lookup (index l) v = map snd (filter (fun e => same (fst e) v) l).
Proof.
  unfold lookup, index. induction l as [|[u x] l IH]; [apply get_empty|].
  cbn [fold_right filter fst]. rewrite get_push, IH.
  replace (key u =? key v)%positive with (same u v); [now destruct (same u v)|].
  apply eq_true_iff_eq. rewrite same_iff, Pos.eqb_eq. split; [now intros -> | apply key_injective].
Qed.

Lemma lookup_by_corner {X} (l : list (triple * X)) v :
  lookup (by_corner l) v = map snd (filter (fun e => holds v (fst e)) l).
Proof.
  unfold by_corner. rewrite lookup_index. induction l as [|[T x] l IH]; [easy|].
  cbn [flat_map]. unfold vertex in *. rewrite filter_app, map_app, IH.
  destruct v as [[] i]; unfold holds, same; cbn -[corner]; now destruct (corner T _ =? i).
Qed.

(** * Increasing lists *)

Notation increasing := (StronglySorted lt).

Lemma increasing_cons i l : increasing (i :: l) <-> increasing l /\ forall k, In k l -> i < k.
Proof. rewrite <- Forall_forall. split; [apply StronglySorted_inv | now constructor]. Qed.

Lemma increasing_unique l : forall k,
  increasing l -> increasing k -> (forall i, In i l <-> In i k) -> l = k.
Proof.
  induction l as [|a l IH]; intros [|b k] Hl Hk alike; trivial.
  - now destruct (proj2 (alike b) (in_eq _ _)).
  - now destruct (proj1 (alike a) (in_eq _ _)).
  - apply increasing_cons in Hl as [Hl above_a], Hk as [Hk above_b].
    assert (a = b) as <-.
    { destruct (proj1 (alike a) (in_eq _ _)) as [|?%above_b],
        (proj2 (alike b) (in_eq _ _)) as [|?%above_a]; lia. }
    f_equal. apply IH; trivial. intros i.
    specialize (alike i). specialize (above_a i). specialize (above_b i).
    cbn in alike. intuition lia.
Qed.

Lemma in_insert i l k : In k (insert i l) <-> i = k \/ In k l.
Proof. induction l as [|a l IH]; cbn; [|destruct (Nat.compare_spec i a); subst; cbn]; tauto. Qed.

Lemma insert_increasing i l : increasing l -> increasing (insert i l).
Proof.
  induction l as [|a l IH]; cbn; intros sorted; [repeat constructor|].
  destruct (proj1 (increasing_cons _ _) sorted) as [rest above], (Nat.compare_spec i a); [easy|..];
    apply increasing_cons; (split; [auto|]).
  - intros k [<-|?%above]; lia.
  - intros k [<-|?%above]%in_insert; lia.
Qed.

Lemma sorted_as_filter f n l :
  (forall i, In i l <-> i < n /\ f i = true) -> fold_right insert [] l = filter f (seq 0 n).
Proof.
  intros members. apply increasing_unique.
  - clear. induction l; [constructor | now apply insert_increasing].
  - clear. generalize 0. induction n as [|n IH]; intros from; cbn; [constructor|].
    destruct (f from); [|easy]. apply increasing_cons. split; [easy|].
    intros k [?%in_seq _]%filter_In. lia.
  - intros i. transitivity (In i l); [|rewrite members, filter_In, in_seq; intuition lia].
    clear. induction l; cbn; rewrite ?in_insert; tauto.
Qed.

(** * Graphs *)

Lemma in_neighbors G u v : In v (lookup (neighbors G) u) <-> adjacent G u v = true.
Proof.
  unfold neighbors. rewrite lookup_index, adjacent_iff, in_map_iff. split.
  - intros ([a b] & <-
      & [([c d] & He & [[= -> ->]|[[= -> ->]|[]]])%in_flat_map <-%same_iff]%filter_In);
      auto.
  - intros edge. exists (u, v). rewrite filter_In, same_iff, in_flat_map.
    destruct edge as [He|He]; repeat split; eexists; (split; [exact He | cbn; auto]).
Qed.

Lemma rank_eqb p q : (rank p =? rank q) = true <-> p = q.
Proof. now destruct p, q. Qed.

Lemma near_as_filter G v p :
  near (size G) (neighbors G) v p = filter (fun i => adjacent G v (p, i)) (seq 0 (size G)).
Proof.
  apply sorted_as_filter. intros i. rewrite in_map_iff, <- in_neighbors. split.
  - now intros ([q k] & <- & [? [<-%rank_eqb ?%Nat.ltb_lt]%andb_true_iff]%filter_In).
  - exists (p, i). now rewrite filter_In, andb_true_iff, rank_eqb, Nat.ltb_lt.
Qed.

Lemma same_triangles G : triangles_of G = triangles G.
Proof.
  apply flat_map_ext. intros x. rewrite !near_as_filter. apply flat_map_ext. intros y. f_equal.
  rewrite near_as_filter, filter_filter. apply filter_ext_in. intros z Hz. f_equal.
  apply eq_true_iff_eq. rewrite existsb_exists. split.
  - now intros (k & [_ ?]%filter_In & ->%Nat.eqb_eq).
  - exists z. now rewrite filter_In, Nat.eqb_eq.
Qed.

Lemma same_degree G v : length (flat_map (near (size G) (neighbors G) v) parts) = degree G v.
Proof.
  unfold degree, vertices. induction parts as [|p rest IH]; [easy|]. cbn [flat_map list_prod].
  now rewrite filter_app, !app_length, IH, near_as_filter, filter_map_length.
Qed.

Lemma same_occurrences v Ts :
  length (lookup (by_corner (map (fun T => (T, tt)) Ts)) v) = occurrences v Ts.
Proof. now rewrite lookup_by_corner, map_length, filter_map_length. Qed.

Lemma within_iff low high k : within low high k = true <-> low <= k <= high.
Proof. unfold within. now rewrite andb_true_iff, !Nat.leb_le. Qed.

Lemma graph_validity G : is_valid_graph G = true <-> valid_graph G.
Proof.
  unfold is_valid_graph, valid_graph.
  rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, and_assoc, same_triangles.
  apply and_iff_compat_l, Morphisms_Prop.and_iff_morphism.
  - assert (edge : forall p i q j,
      (i <? size G) && (j <? size G) && negb (rank p =? rank q) = true <->
      In (p, i) (vertices (size G)) /\ In (q, j) (vertices (size G)) /\ p <> q).
    { intros. rewrite !andb_true_iff, !Nat.ltb_lt, !in_vertices, negb_true_iff.
      rewrite <- not_true_iff_false, rank_eqb. tauto. }
    split; [intros H [p i] [q j] He%H | intros H [[p i] [q j]] He%H]; now apply edge.
  - split; intros H v Hv%H; revert Hv;
      now rewrite andb_true_iff, Nat.leb_le, within_iff, same_degree, same_occurrences.
Qed.

Lemma triples_through v Ts : lookup (by_corner (map (fun T => (T, T)) Ts)) v = filter (holds v) Ts.
Proof.
  rewrite lookup_by_corner. induction Ts as [|T Ts IH]; [easy|].
  cbn [map filter fst]. rewrite <- IH. now destruct (holds v T).
Qed.

Lemma same_count T Ts : length (filter (same_triple T) (filter (holds (PX, corner T PX)) Ts)) =
  count_occ triple_eq_dec Ts T.
Proof.
  rewrite filter_filter. induction Ts as [|U Ts IH]; [easy|]. cbn [filter count_occ].
  rewrite <- IH. destruct (triple_eq_dec U T) as [->|differ].
  - unfold holds, same_triple. cbn [fst snd forallb parts]. now rewrite !Nat.eqb_refl.
  - destruct (same_triple T U) eqn:E; [|now rewrite andb_false_r]. destruct differ.
    destruct T as [[a b] c], U as [[x y] z]. cbn in E.
    rewrite !andb_true_iff, !Nat.eqb_eq in E. now destruct E as (-> & -> & -> & _).
Qed.

Lemma three_dm_validity I : is_valid_3dm I = true <-> valid_3dm I.
Proof.
  unfold is_valid_3dm, valid_3dm. rewrite !andb_true_iff, !forallb_forall, Nat.leb_le, !and_assoc.
  setoid_rewrite triples_through. setoid_rewrite same_count.
  setoid_rewrite within_iff. setoid_rewrite forallb_forall. setoid_rewrite Nat.ltb_lt.
  setoid_rewrite Nat.eqb_eq. rewrite (NoDup_count_occ' triple_eq_dec).
  split; intros (? & ? & ? & ?); auto 7 using in_parts.
Qed.

(** * The reduction *)

Open Scope Z_scope.

Lemma same_prime b : 1 < b -> prime_after b = next_prime b.
Proof.
  intros (next & above & least)%successive_primes. unfold prime_after.
  pose proof (first_prime_spec 10 (b + 1)) as spec. destruct (first_prime 10 _); [|easy].
  destruct spec as (? & ? & first). apply Z.le_antisymm; [apply first | apply least]; trivial; lia.
Qed.

Lemma same_marks Ts : forall b, 1 < b -> marks_by prime_after b Ts = mark_above b Ts.
Proof.
  induction Ts as [|T Ts IH]; intros b Hb; [easy|]. cbn [marks_by mark_above].
  destruct (successive_primes b Hb) as (_ & ? & _). now rewrite same_prime, IH by lia.
Qed.

Lemma same_product M v : fold_right Z.mul 1 (lookup (by_corner M) v) = marker_product M v.
Proof.
  rewrite lookup_by_corner. unfold marker_product. induction M as [|[T p] M IH]; [easy|].
  cbn [filter fold_right fst]. rewrite <- IH. now destruct (holds v T).
Qed.

Theorem same_reduction : Agreement.same_reduction.
Proof.
  split; [exact same_triangles|]. intros n Ts. apply flat_map_ext. intros v.
  now rewrite same_product, same_marks by lia.
Qed.

Theorem same_validity : Agreement.same_validity.
Proof. exact (conj graph_validity three_dm_validity). Qed.
