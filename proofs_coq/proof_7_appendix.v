(** Appendix A: the gadget graph is valid, and has a partition exactly when there is a matching. *)

From Coq Require Import Bool Lia List PeanoNat Setoid.
From Pinwheel Require Import counting statement proof_3_reduction.
Import ListNotations.
Open Scope nat_scope.

(** An exact cover as a choice among the names of the triples. *)
Lemma cover_by_name {X} (f : X -> triple) names n Ts :
  (forall T, In T Ts <-> In T (map f names)) ->
  (forall x y, In x names -> In y names -> f x = f y -> x = y) ->
  has_exact_cover n Ts <-> exists chosen, forall v, In v (vertices n) ->
    exists! x, (In x names /\ holds v (f x) = true) /\ chosen x = true.
Proof.
  intros listed injective. split.
  - intros (P & real & once).
    exists (fun x => if in_dec triple_eq_dec (f x) P then true else false).
    intros v (T & [HT Hv] & only)%once.
    destruct (proj1 (in_map_iff f names T)) as (x & <- & Hx); [now apply listed, real|].
    exists x. split; [now destruct in_dec|]. intros y [[Hy ?] E]. destruct in_dec; [auto | easy].
  - intros [chosen once]. exists (map f (filter chosen names)). split.
    + intros T (x & <- & [Hx _]%filter_In)%in_map_iff. now apply listed, in_map.
    + intros v (x & [[Hx Hv] E] & only)%once. exists (f x). split.
      * split; [now apply in_map, filter_In | easy].
      * intros T [(y & <- & [? ?]%filter_In)%in_map_iff ?]. f_equal. auto.
Qed.

(** Within a part, a vertex is an element, or is private to diamond d of triple j. *)
Inductive site := Element (i : nat) | Private (j : nat) (d : part).
Inductive piece :=
  Central (j : nat) | ApexSide (j : nat) (d : part) | ElementSide (j : nat) (d : part).

Definition gadget_of t := match t with Central j | ApexSide j _ | ElementSide j _ => j end.

(** Finds an edge, in either direction, among those of a gadget. *)
Ltac find_edge := congruence || (cbn; constructor; solve [repeat ((left; reflexivity) || right)]).

Section Gadgets.
  Variable I : three_dm.
  Hypothesis valid : valid_3dm I.

  Let q := elements I.
  Let s := length (triples I).
  Let G := G_of I.

  (** * Vertices *)

  Definition number a := match a with Element i => i | Private j d => private I j d end.
  Definition present a := match a with Element i => i < q | Private j _ => j < s end.

  Lemma element_present j d : j < s -> element I j d < q.
  Proof. intros Hj. now apply valid, nth_In. Qed.

  Lemma number_in_range a : present a -> number a < size G.
  Proof. destruct a as [|j []]; cbn; unfold private; cbn; lia. Qed.

  Lemma number_injective a b : present a -> present b -> number a = number b -> a = b.
  Proof.
    destruct a as [|j []], b as [|k []]; cbn; unfold private; cbn; intros;
      solve [f_equal; lia | exfalso; lia].
  Qed.

  Lemma number_surjective k : k < size G -> exists a, present a /\ k = number a.
  Proof.
    cbn [G G_of size]. intros Hk. destruct (Nat.lt_ge_cases k q); [now exists (Element k)|].
    pose proof (Nat.div_mod (k - q) 3). pose proof (Nat.mod_upper_bound (k - q) 3).
    assert (exists d, rank d = (k - q) mod 3) as [d ?].
    { destruct (_ mod 3) as [|[|[|]]]; [now exists PX | now exists PY | now exists PZ | lia]. }
    exists (Private ((k - q) / 3) d). unfold present, number, private. lia.
  Qed.

  (** * Edges *)

  Definition linked (p : part) a (p' : part) b := p <> p' /\
    match a, b with
    | Element _, Element _ => False
    | Element i, Private j d => p = d /\ i = element I j d
    | Private j d, Element i => p' = d /\ i = element I j d
    | Private j d, Private k e => j = k /\ (d = e \/ p = d /\ p' = e)
    end.

  Lemma in_edges e : In e (edges G) <-> exists j, j < s /\ In e (gadget I j).
  Proof.
    unfold G, G_of, edges. rewrite in_flat_map. setoid_rewrite in_seq.
    split; intros (j & ? & ?); exists j; (split; [lia | easy]).
  Qed.

  Lemma edge_is_link u v : In (u, v) (edges G) -> exists a b,
    present a /\ present b /\ snd u = number a /\ snd v = number b /\ linked (fst u) a (fst v) b.
  Proof.
    intros (j & Hj & listed)%in_edges. pose proof (fun d => element_present j d Hj).
    unfold linked. cbn in listed.
    repeat destruct listed as [[= <- <-]|listed]; try contradiction; cbn [fst snd apex];
      solve [ eexists (Private j _), (Private j _); repeat split; auto; easy
            | eexists (Element (element I j _)), (Private j _); repeat split; cbn; auto; easy ].
  Qed.

  Lemma linked_sym p a p' b : linked p a p' b -> linked p' b p a.
  Proof. unfold linked. destruct a, b; intuition congruence. Qed.

  Lemma adjacent_iff_linked p a p' b : present a -> present b ->
    adjacent G (p, number a) (p', number b) = true <-> linked p a p' b.
  Proof.
    intros Ha Hb. rewrite adjacent_iff. split.
    - intros [edge|edge]; apply edge_is_link in edge
        as (c & e & ? & ? & ->%number_injective & ->%number_injective & ?); auto using linked_sym.
    - assert (own : forall j u v, j < s -> In (u, v) (gadget I j) \/ In (v, u) (gadget I j) ->
                In (u, v) (edges G) \/ In (v, u) (edges G)).
      { intros j u v Hj [|]; rewrite !in_edges; eauto. }
      intros [differ link]. destruct a as [i|j d], b as [i'|j' d']; [easy|..].
      + destruct link as [-> ->]. apply (own j' _ _ Hb). destruct d', p'; find_edge.
      + destruct link as [-> ->]. apply (own j _ _ Ha). destruct d, p; find_edge.
      + apply (own j _ _ Ha). destruct link as [<- [<-|[<- <-]]].
        * destruct d, p, p'; find_edge.
        * destruct p, p'; find_edge.
  Qed.

  (** * Triangles *)

  Definition site_of t p :=
    match t with
    | Central j => Private j p
    | ApexSide j d => Private j d
    | ElementSide j d => if part_eq_dec p d then Element (element I j d) else Private j d
    end.
  Definition shape t : triple :=
    (number (site_of t PX), number (site_of t PY), number (site_of t PZ)).
  Definition pieces :=
    flat_map (fun j => Central j :: map (ApexSide j) parts ++ map (ElementSide j) parts) (seq 0 s).

  Lemma in_pieces t : In t pieces <-> gadget_of t < s.
  Proof.
    unfold pieces. rewrite in_flat_map. setoid_rewrite in_seq. split.
    - intros (j & [_ Hj] & listed). cbn in listed. now repeat destruct listed as [<-|listed].
    - exists (gadget_of t). split; [lia|]. destruct t as [|j []|j []]; cbn; tauto.
  Qed.

  Lemma site_present t p : In t pieces -> present (site_of t p).
  Proof.
    intros Ht%in_pieces. destruct t; cbn; try destruct part_eq_dec; cbn; auto using element_present.
  Qed.

  Lemma corner_of_shape t p : corner (shape t) p = number (site_of t p).
  Proof. now destruct p. Qed.

  Lemma shape_injective t u : In t pieces -> In u pieces -> shape t = shape u -> t = u.
  Proof.
    intros Ht Hu [= x%number_injective y%number_injective z%number_injective];
      auto using site_present.
    destruct t as [|j []|j []], u as [|k []|k []]; cbn in x, y, z; congruence.
  Qed.

  Lemma linked_iff_piece p a p' b : present a -> present b ->
    linked p a p' b <-> p <> p' /\ exists t, In t pieces /\ site_of t p = a /\ site_of t p' = b.
  Proof.
    intros Ha Hb. setoid_rewrite in_pieces. split; intros [differ link]; (split; [easy|]).
    - destruct a as [i|j d], b as [i'|j' d']; [easy|..].
      + destruct link as [-> ->]. exists (ElementSide j' d'). now destruct d', p'.
      + destruct link as [-> ->]. exists (ElementSide j d). now destruct d, p.
      + destruct link as [<- [<-|[<- <-]]]; [now exists (ApexSide j d) | now exists (Central j)].
    - destruct link as ([] & _ & <- & <-); cbn; repeat destruct part_eq_dec; auto; congruence.
  Qed.

  (** The two of each diamond and the central one of each gadget, and no others. *)
  Lemma all_triangles T : In T (triangles G) <-> In T (map shape pieces).
  Proof.
    rewrite in_map_iff. split.
    - destruct T as [[x y] z]. intros ((Hx & Hy & Hz) & xy & xz & yz)%in_triangles.
      apply number_surjective in Hx as (a & Ha & ->), Hy as (b & Hb & ->), Hz as (c & Hc & ->).
      apply adjacent_iff_linked in xy as [_ xy], xz as [_ xz], yz as [_ yz]; trivial.
      setoid_rewrite in_pieces. destruct a as [|j d], b as [|k e], c as [|l f]; try easy.
      + exists (ElementSide k PX). intuition (subst; easy).
      + exists (ElementSide j PY). intuition (subst; easy).
      + exists (ElementSide j PZ). intuition (subst; easy).
      + destruct (part_eq_dec d e); [exists (ApexSide j d) | exists (Central j)];
          intuition (subst; easy).
    - intros (t & <- & Ht). pose proof (fun p => site_present t p Ht). apply in_triangles.
      split; [auto using number_in_range|].
      rewrite !adjacent_iff_linked, !linked_iff_piece by easy. repeat split; try easy; eauto.
  Qed.

  (** * The triangles through a vertex *)

  Definition holders p i := filter (fun j => element I j p =? i) (seq 0 s).
  Definition through p a :=
    match a with
    | Element i => map (fun j => ElementSide j p) (holders p i)
    | Private j d => [ApexSide j d; if part_eq_dec p d then Central j else ElementSide j d]
    end.

  Lemma triples_by_index : triples I = map (fun j => nth j (triples I) (0, 0, 0)) (seq 0 s).
  Proof.
    unfold s. generalize (triples I). induction l as [|T Ts IH]; [easy|].
    cbn [length seq map]. rewrite <- seq_shift, map_map. now f_equal.
  Qed.

  Lemma holders_NoDup p i : NoDup (holders p i).
  Proof. apply NoDup_filter, seq_NoDup. Qed.

  Lemma through_NoDup p a : NoDup (through p a).
  Proof.
    destruct a; [apply NoDup_map_on; [apply holders_NoDup | congruence]|].
    cbn. destruct part_eq_dec; repeat constructor; cbn; intuition discriminate.
  Qed.

  Lemma in_through p a t : present a ->
    In t (through p a) <-> In t pieces /\ holds (p, number a) (shape t) = true.
  Proof.
    intros Ha. rewrite holds_iff, corner_of_shape.
    transitivity (In t pieces /\ site_of t p = a);
      [|intuition (subst; auto using number_injective, site_present)].
    rewrite in_pieces. destruct a as [i|j d]; cbn [through].
    - unfold holders. rewrite in_map_iff. setoid_rewrite filter_In. setoid_rewrite in_seq. split.
      + intros (j & <- & [_ ?] & <-%Nat.eqb_eq). now destruct p.
      + destruct t as [| |j d]; try easy. cbn. destruct part_eq_dec as [<-|]; [|easy].
        intros [? [= <-]]. exists j. rewrite Nat.eqb_refl. repeat split; lia.
    - split.
      + intros [<-|[<-|[]]]; now destruct p, d.
      + intros [_ E]. destruct t as [|k e|k e]; cbn in E; [| |destruct part_eq_dec in E; [easy|]];
          injection E as -> ->; cbn; destruct part_eq_dec; tauto.
  Qed.

  Lemma through_few p a : present a -> 2 <= length (through p a) <= 3.
  Proof.
    destruct a as [i|]; [|cbn; lia]. intros Hi. destruct valid as (_ & _ & _ & occ).
    specialize (occ (p, i) (proj2 (in_vertices _ _ _) Hi)). unfold occurrences in occ.
    rewrite triples_by_index, filter_map_length in occ. cbn. now rewrite map_length.
  Qed.

  Lemma triangles_per_vertex p a :
    present a -> occurrences (p, number a) (triangles G) = length (through p a).
  Proof.
    intros Ha. rewrite <- (map_length shape).
    apply Permutation.Permutation_length, Permutation.NoDup_Permutation.
    - apply NoDup_filter, triangle_list.
    - apply NoDup_map_on; [apply through_NoDup|].
      intros t u [? _]%in_through [? _]%in_through; auto using shape_injective.
    - intros T. rewrite filter_In, all_triangles, !in_map_iff. setoid_rewrite (in_through p a _ Ha).
      split; [intros [(t & <- & ?) ?] | intros (t & <- & ? & ?)]; eauto.
  Qed.

  (** Every edge lies in a triangle, and a triangle accounts for two neighbors. *)
  Lemma degree_bound p a : present a -> degree G (p, number a) <= 2 * length (through p a).
  Proof.
    intros Ha. set (ends p' := map (fun t => (p', number (site_of t p'))) (through p a)).
    transitivity (length (ends (fst (others p)) ++ ends (snd (others p))));
      [|unfold ends; rewrite app_length, !map_length; lia].
    apply NoDup_incl_length; [apply NoDup_filter, vertices_NoDup|].
    intros [p' k] [(b & Hb & ->)%in_vertices%number_surjective link]%filter_In.
    apply adjacent_iff_linked, linked_iff_piece in link as (differ & t & Ht & E & <-); trivial.
    assert (In (p', number (site_of t p')) (ends p')).
    { apply (in_map (fun t => (p', number (site_of t p')))), in_through; [easy|].
      now rewrite holds_iff, corner_of_shape, E. }
    apply in_app_iff. destruct p, p'; tauto.
  Qed.

  Lemma graph_valid : valid_graph G.
  Proof.
    split; [pose proof (proj1 valid); cbn; lia|]. split.
    - intros [p i] [p' k] (a & b & ? & ? & Ea & Eb & [? _])%edge_is_link. cbn [snd] in Ea, Eb.
      rewrite !in_vertices, Ea, Eb. auto using number_in_range.
    - intros [p k] (a & Ha & ->)%in_vertices%number_surjective.
      pose proof (degree_bound p a Ha). pose proof (through_few p a Ha).
      rewrite triangles_per_vertex by easy. lia.
  Qed.

  (** * The two modes *)

  Definition covers_graph chosen :=
    forall p a, present a -> length (filter chosen (through p a)) = 1.
  Definition covers_elements selected :=
    forall p i, i < q -> length (filter selected (holders p i)) = 1.

  Lemma partition_as_choice : has_partition G <-> exists chosen, covers_graph chosen.
  Proof.
    unfold has_partition. rewrite (cover_by_name shape pieces _ _ all_triangles shape_injective).
    pose proof (fun chosen p a Ha =>
      unique_iff_count _ chosen _ (through_NoDup p a) (fun t => in_through p a t Ha)) as counted.
    split; intros [chosen once]; exists chosen.
    - intros p a Ha. now apply counted, once, in_vertices, number_in_range.
    - intros [p k] (a & Ha & ->)%in_vertices%number_surjective. now apply counted, once.
  Qed.

  Lemma matching_as_choice : has_matching I <-> exists selected, covers_elements selected.
  Proof.
    unfold has_matching. rewrite (cover_by_name (fun j => nth j (triples I) (0, 0, 0)) (seq 0 s)).
    - pose proof (fun selected p i =>
        unique_iff_count _ selected _ (holders_NoDup p i) (fun j => filter_In _ j _)) as counted.
      split; intros [selected once]; exists selected.
      + intros p i Hi. now apply counted, (once (p, i)), in_vertices.
      + intros [p i] Hi%in_vertices. now apply (counted selected p i), once.
    - now rewrite <- triples_by_index.
    - intros j k [_ Hj]%in_seq [_ Hk]%in_seq. apply NoDup_nth; trivial. apply valid.
  Qed.

  (** The apex and a middle vertex each choose between the apex-side triangle and one other. *)
  Lemma two_modes chosen j d :
    covers_graph chosen -> j < s -> chosen (ElementSide j d) = chosen (Central j).
  Proof.
    intros once Hj. generalize (once d (Private j d) Hj), (once (fst (others d)) (Private j d) Hj).
    destruct d; cbn;
      now destruct (chosen (ApexSide _ _)), (chosen (Central _)), (chosen (ElementSide _ _)).
  Qed.

  Lemma graph_equivalent : has_matching I <-> has_partition G.
  Proof.
    rewrite matching_as_choice, partition_as_choice. split.
    - intros [selected once].
      exists (fun t =>
        match t with ApexSide j _ => negb (selected j) | _ => selected (gadget_of t) end).
      intros p [i|j d] Ha; cbn [through].
      + rewrite filter_map_length. now apply once.
      + destruct part_eq_dec; cbn; now destruct (selected j).
    - intros [chosen once]. exists (fun j => chosen (Central j)). intros p i Hi.
      rewrite <- (once p (Element i) Hi). cbn [through]. rewrite filter_map_length. f_equal.
      apply filter_ext_in. intros j [[_ Hj]%in_seq _]%filter_In. symmetry. now apply two_modes.
  Qed.
End Gadgets.

Theorem gadget_graph_valid : Claim.gadget_graph_valid.
Proof. exact graph_valid. Qed.

Theorem matching_iff_partition : Claim.matching_iff_partition.
Proof. exact graph_equivalent. Qed.
