(** What the eliminator produces, whatever it means: its cases, its shapes and its variables. *)

From Coq Require Import Lia Wf_nat.
From Varelim Require Import Runtime Source Target Translate.

Fixpoint size (p : pure) : nat :=
  match p with
  | PPrim _ | PVar _ => 1
  | PAbs _ body => S (size body)
  | PApp f a => S (size f + size a)
  end.

Definition is_atom (t : term) : Prop := match t with App _ _ => False | _ => True end.

(** A combinator that lacks only its last argument. *)
Inductive waiting : term -> Prop :=
| waiting_I : waiting cI
| waiting_K c : is_atom c -> waiting (cK $ c)
| waiting_S f g : waiting f -> waiting g -> waiting (cS $ f $ g)
| waiting_B c g : is_atom c -> waiting g -> waiting (cB $ c $ g)
| waiting_C f c : waiting f -> is_atom c -> waiting (cC $ f $ c)
| waiting_N c1 c2 : is_atom c1 -> is_atom c2 -> waiting (cN $ c1 $ c2)
| waiting_S_IF test yes no :
    waiting test -> waiting yes -> waiting no -> waiting (cS_IF $ test $ yes $ no).

Lemma term_atom_some x t c :
  term_atom x t = Some c -> c = t /\ is_atom t /\ forall y, occurs y t = true -> binds x y = false.
Proof.
  destruct t as [| z |]; cbn; [| destruct (binds x z) eqn:bound |]; intros [= <-]; try easy.
  repeat split. now intros y ->%String.eqb_eq.
Qed.

Section Shape.

Variable enabled : rules.
Notation distribute := (distribute enabled).
Notation abstract_term := (abstract_term enabled).
Notation abstract := (abstract enabled).
Notation elim := (elim enabled).

Lemma atom_some x p c : atom x p = Some c -> term_atom x (elim p) = Some c.
Proof. now destruct p. Qed.

Lemma distribute_cases (P : term -> Prop) atom_M atom_N M N :
  (forall c1 c2, atom_M = Some c1 -> atom_N = Some c2 -> P (cN $ c1 $ c2)) ->
  (forall c, atom_M = Some c -> P (cB $ c $ N)) ->
  (forall c, atom_N = Some c -> P (cC $ M $ c)) ->
  P (cS $ M $ N) ->
  P (distribute atom_M atom_N M N).
Proof. destruct enabled as [[] [] [] ?], atom_M, atom_N; cbn; auto. Qed.

Lemma abstract_app_cases x M N :
  abstract x (PApp M N) = distribute (atom x M) (atom x N) (abstract x M) (abstract x N) \/
  exists e1 e2 e3, PApp M N = PIf e1 e2 e3 /\
    abstract x (PApp M N) = cS_IF $ abstract x e1 $ abstract x e2 $ abstract x e3.
Proof.
  cbn [Translate.abstract].
  generalize (distribute (atom x M) (atom x N) (abstract x M) (abstract x N)). intro general.
  destruct (use_S_IF enabled); [| now left].
  repeat match goal with
         | |- match ?p with _ => _ end = _ \/ _ => destruct p; try now left
         end.
  right. eauto.
Qed.

(** Induction along the eliminator's own recursion, whichever rules are on. *)
Lemma abstract_induction (P : binder -> pure -> term -> Prop) :
  (forall x c, P x (PPrim c) (abstract_term x c)) ->
  (forall x y, P x (PVar y) (abstract_term x (Var y))) ->
  (forall x y body, P y body (abstract y body) ->
                    P x (PAbs y body) (abstract_term x (abstract y body))) ->
  (forall x M N, P x M (abstract x M) -> P x N (abstract x N) ->
                 P x (PApp M N) (distribute (atom x M) (atom x N) (abstract x M) (abstract x N))) ->
  (forall x e1 e2 e3,
      P x e1 (abstract x e1) -> P x e2 (abstract x e2) -> P x e3 (abstract x e3) ->
      P x (PIf e1 e2 e3) (cS_IF $ abstract x e1 $ abstract x e2 $ abstract x e3)) ->
  forall p x, P x p (abstract x p).
Proof.
  intros prim var abs app conditional p.
  induction p as [[c | y | y body | M N] IH] using (induction_ltof1 _ size); unfold ltof in IH;
    intro x; [apply prim | apply var | apply abs, IH; cbn; lia |].
  destruct (abstract_app_cases x M N) as [-> | (e1 & e2 & e3 & [= -> ->] & ->)].
  - apply app; apply IH; cbn; lia.
  - apply conditional; apply IH; cbn; lia.
Qed.

Lemma distribute_waiting atom_M atom_N M N :
  (forall c, atom_M = Some c -> is_atom c) -> (forall c, atom_N = Some c -> is_atom c) ->
  waiting M -> waiting N -> waiting (distribute atom_M atom_N M N).
Proof. intros. apply distribute_cases; constructor; auto. Qed.

Lemma abstract_term_waiting x t : waiting (abstract_term x t).
Proof.
  induction t as [| y |]; cbn; [| destruct (binds x y) |]; try now constructor.
  apply distribute_waiting; trivial; now intros c (-> & ? & _)%term_atom_some.
Qed.

Lemma abstract_waiting p x : waiting (abstract x p).
Proof.
  apply (abstract_induction (fun _ _ t => waiting t));
    auto using abstract_term_waiting, waiting_S_IF.
  intros. apply distribute_waiting; trivial; now intros c (-> & ? & _)%atom_some%term_atom_some.
Qed.

(** Elimination adds no variable, and removes the one that it abstracts. *)
Section Variables.

Variable y : name.

Fixpoint occurs_pure (p : pure) : bool :=
  match p with
  | PPrim _ => false
  | PVar x => String.eqb y x
  | PAbs x body => negb (binds x y) && occurs_pure body
  | PApp f a => occurs_pure f || occurs_pure a
  end.

Lemma atom_occurs x t c : term_atom x t = Some c -> occurs y c = negb (binds x y) && occurs y t.
Proof.
  intros (-> & _ & unbound)%term_atom_some.
  destruct (occurs y t) eqn:present; [now rewrite unbound | now rewrite andb_false_r].
Qed.

Lemma distribute_occurs atom_M atom_N M N :
  (forall c, atom_M = Some c -> occurs y c = occurs y M) ->
  (forall c, atom_N = Some c -> occurs y c = occurs y N) ->
  occurs y (distribute atom_M atom_N M N) = occurs y M || occurs y N.
Proof. intros. apply distribute_cases; cbn; intros; f_equal; auto. Qed.

Lemma abstract_term_occurs x t : occurs y (abstract_term x t) = negb (binds x y) && occurs y t.
Proof.
  induction t as [| z | M IHM N IHN]; cbn.
  - now rewrite andb_false_r.
  - destruct (binds x z) eqn:bound; cbn; destruct (String.eqb_spec y z) as [-> |];
      now rewrite ?bound, ?andb_false_r.
  - rewrite distribute_occurs; rewrite ?IHM, ?IHN;
      auto using andb_orb_distrib_r, atom_occurs.
Qed.

Lemma abstract_occurs p x : occurs y (abstract x p) = occurs_pure (PAbs x p).
Proof.
  apply (abstract_induction (fun x p t => occurs y t = occurs_pure (PAbs x p))); clear p x.
  - intros. apply abstract_term_occurs.
  - intros. apply abstract_term_occurs.
  - intros x z body IH. now rewrite abstract_term_occurs, IH.
  - intros x M N IHM IHN. rewrite distribute_occurs; rewrite ?IHM, ?IHN.
    + symmetry. apply andb_orb_distrib_r.
    + destruct M; try easy; apply atom_occurs.
    + destruct N; try easy; apply atom_occurs.
  - intros x e1 e2 e3 IH1 IH2 IH3. cbn. rewrite IH1, IH2, IH3. cbn. now destruct (binds x y).
Qed.

Lemma elim_occurs p : occurs y (elim p) = occurs_pure p.
Proof. induction p; [easy | easy | apply abstract_occurs | cbn; congruence]. Qed.

Lemma purify_occurs e : occurs_pure (purify e) = true <-> free_in y e.
Proof.
  induction e; cbn;
    rewrite ?orb_true_iff, ?andb_true_iff, ?negb_true_iff, ?String.eqb_eq, ?String.eqb_neq;
    intuition discriminate.
Qed.

End Variables.

Lemma translate_variable_free e : closed e -> variable_free (translate enabled e).
Proof.
  intros is_closed y. apply not_true_is_false. unfold translate.
  rewrite elim_occurs, purify_occurs. apply is_closed.
Qed.

Lemma abstract_as_pure x t : abstract x (as_pure t) = abstract_term x t.
Proof.
  induction t as [| | M IHM N IHN]; trivial. cbn [as_pure].
  destruct (abstract_app_cases x (as_pure M) (as_pure N)) as [-> | (? & ? & ? & [= _ thunk] & _)].
  - rewrite IHM, IHN. now destruct M, N.
  - now destruct N.
Qed.

Lemma inner_abstraction_first x y body :
  elim (PAbs x (PAbs y body)) = elim (PAbs x (as_pure (elim (PAbs y body)))).
Proof. symmetry. apply abstract_as_pure. Qed.

End Shape.
