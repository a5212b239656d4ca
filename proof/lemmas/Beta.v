(** The heart of the proof: applying the translation of [\x. body] to a value does exactly what
    the translation of [body] does with that value for [x]. *)

From Coq Require Import Setoid Morphisms.
From Varelim Require Import Runtime Target Translate Related Shape.

Definition same (m1 m2 : computation value) : Prop := forall s, m1 s = m2 s.
Infix "==" := same (at level 70).

#[export] Instance same_equivalence : Equivalence same.
Proof. split; unfold same; congruence. Qed.

Lemma same_bind m1 m2 k1 k2 : m1 == m2 -> (forall v, k1 v == k2 v) -> bind m1 k1 == bind m2 k2.
Proof.
  intros first next s. unfold bind. rewrite first.
  destruct (m2 s) as [[] ?]; [apply next | easy ..].
Qed.

Lemma bind_returned m v k : m == ret v -> bind m k == k v.
Proof. intros returns s. unfold bind. now rewrite returns. Qed.

Lemma same_branch v yes1 yes2 no1 no2 :
  yes1 == yes2 -> no1 == no2 -> branch v yes1 no1 == branch v yes2 no2.
Proof. intros. unfold branch. now destruct (observe v) as [| [] |]. Qed.

Definition extend (x : binder) (v : value) (captured : name -> value) : name -> value :=
  fun y => if binds x y then v else captured y.

Section OpenTerms.

Variable deeper : value -> value -> computation value.

(** Between two abstractions a term still has variables, so the proof needs to run those too. *)
Fixpoint eval_open (captured : name -> value) (t : term) : computation value :=
  match t with
  | Prim p => ret (Bare p)
  | Var x => ret (captured x)
  | App f a => g <- eval_open captured f ;; v <- eval_open captured a ;; apply deeper g v
  end.

Lemma eval_open_variable_free captured t : variable_free t -> eval deeper t = eval_open captured t.
Proof.
  induction t as [| x | f IHf a IHa]; intro none; trivial.
  - specialize (none x). cbn in none. now rewrite String.eqb_refl in none.
  - cbn. rewrite IHf, IHa; trivial; intro y; now destruct (orb_false_elim _ _ (none y)).
Qed.

Lemma eval_atom captured c : is_atom c -> eval_open captured c == ret (instantiate captured c).
Proof. now destruct c. Qed.

Lemma eval_waiting captured t : waiting t -> eval_open captured t == ret (instantiate captured t).
Proof.
  induction 1; intro s; cbn; unfold bind;
    repeat match goal with
           | returns : eval_open _ _ == _ |- _ => progress (cbn; rewrite returns)
           | atomic : is_atom _ |- _ => progress (cbn; rewrite (eval_atom _ _ atomic))
           end;
    reflexivity.
Qed.

Lemma apply_waiting captured t v :
  waiting t -> apply deeper (instantiate captured t) v = deeper (instantiate captured t) v.
Proof. now destruct 1. Qed.

Lemma eval_conditional enabled captured e1 e2 e3 :
  let force e := deeper (instantiate captured (abstract enabled Unnamed e)) Dummy in
  eval_open captured (elim enabled (PIf e1 e2 e3)) ==
  (v <- eval_open captured (elim enabled e1) ;; branch v (force e2) (force e3)).
Proof.
  intros force s. cbn. unfold bind. cbn.
  destruct (eval_open captured (elim enabled e1) s) as [[] ?]; trivial.
  now do 2 (cbn; rewrite eval_waiting by apply abstract_waiting).
Qed.

(** [abstracts x body t]: [t] behaves as [\x. body]. *)
Definition abstracts (x : binder) (body t : term) : Prop :=
  forall captured v,
    reduce deeper (instantiate captured t) v == eval_open (extend x v captured) body.

Lemma eval_left_out x t c captured v :
  term_atom x t = Some c -> eval_open (extend x v captured) t = ret (instantiate captured c).
Proof.
  unfold extend. destruct t as [| y |]; cbn; [| destruct (binds x y) |]; now intros [= <-].
Qed.

Lemma distribute_abstracts enabled x M N atom_M atom_N M' N' :
  (forall c, atom_M = Some c -> term_atom x M = Some c) ->
  (forall c, atom_N = Some c -> term_atom x N = Some c) ->
  abstracts x M M' -> abstracts x N N' ->
  abstracts x (M $ N) (distribute enabled atom_M atom_N M' N').
Proof.
  intros left_atom right_atom left right captured v. apply distribute_cases; cbn.
  - intros c1 c2 ?%left_atom ?%right_atom.
    now rewrite (eval_left_out x M c1), (eval_left_out x N c2).
  - intros c ?%left_atom. rewrite (eval_left_out x M c) by trivial.
    now apply (same_bind _ _ _ _ (right captured v)).
  - intros c ?%right_atom. rewrite (eval_left_out x N c) by trivial.
    now apply (same_bind _ _ _ _ (left captured v)).
  - apply same_bind; [apply left | intro h]. now apply same_bind.
Qed.

Lemma abstract_term_abstracts enabled x t : abstracts x t (abstract_term enabled x t).
Proof.
  induction t as [| y |]; cbn.
  - easy.
  - intros captured v. cbn. unfold extend. now destruct (binds x y).
  - now apply distribute_abstracts.
Qed.

End OpenTerms.

Section Beta.

Variable enabled : rules.
Notation abstract := (abstract enabled).

(** Rule (i) is sound because a branch does not care whether [x] or a dummy starts it. *)
Definition branches_agree (deeper : value -> value -> computation value) : Prop :=
  forall x e captured v,
    deeper (instantiate captured (abstract x e)) v ==
    deeper (instantiate (extend x v captured) (abstract Unnamed e)) Dummy.

Lemma abstract_abstracts deeper :
  branches_agree deeper -> forall p x, abstracts deeper x (elim enabled p) (abstract x p).
Proof.
  intro agree.
  apply (abstract_induction enabled (fun x p t => abstracts deeper x (elim enabled p) t)).
  1-3: intros; apply abstract_term_abstracts.
  - intros. apply distribute_abstracts; trivial; apply atom_some.
  - intros x e1 e2 e3 test _ _ captured v. rewrite eval_conditional.
    apply same_bind; [apply test | intro]. apply same_branch; apply agree.
Qed.

Lemma beta fuel p x : abstracts (with_fuel fuel) x (elim enabled p) (abstract x p).
Proof.
  revert p x. induction fuel as [| less IH]; apply abstract_abstracts; intros x e captured v.
  - reflexivity.
  - cbn. now rewrite !(IH e _ _ _).
Qed.

End Beta.
