(** The paper reads its theorem as saying that M and C(M) terminate together. That needs a
    condition on delta: an external function may look at the text of its argument. *)

From Varelim Require Import Calculus.

Lemma value_irreducible {external store} delta (V M : term external) (s1 s2 : store) :
  is_value V -> ~ reduces delta V s1 M s2.
Proof. intros value step. now destruct step. Qed.

Lemma reduces_deterministic {external store} delta (M M1 : term external) (s s1 : store) :
  reduces delta M s M1 s1 -> forall M2 s2, reduces delta M s M2 s2 -> M1 = M2 /\ s1 = s2.
Proof.
  induction 1 as [| ? ? ? ? ? ? IH | ? ? ? ? ? ? ? IH |]; inversion 1; subst;
    try match goal with
        | step : reduces _ _ _ _ _ |- _ => now apply value_irreducible in step
        | step : reduces _ _ _ _ _ |- _ => now destruct (IH _ _ step) as [-> ->]
        end;
    split; congruence.
Qed.

Lemma terminates_next {external store} delta (M1 M2 : term external) (s1 s2 : store) :
  terminates delta M1 s1 -> reduces delta M1 s1 M2 s2 -> terminates delta M2 s2.
Proof.
  intros [V s value | M s M' s' first rest] step.
  - now apply value_irreducible in step.
  - now destruct (reduces_deterministic _ _ _ _ _ first _ _ step) as [<- <-].
Qed.

Definition self_apply : term unit := Lam (App (Var 0) (Var 0)).
Definition omega : term unit := App self_apply self_apply.

(** Returns the identity for the very text [\x. x x], and a function that loops for any other. *)
Definition inspect (_ : unit) (V : term unit) (s : unit) : term unit * unit :=
  match V with
  | Lam (App (Var 0) (Var 0)) => (cI, s)
  | _ => (Lam omega, s)
  end.

Definition inspected : term unit := App (App (Ext tt) self_apply) cI.

Lemma omega_loops s : ~ terminates inspect omega s.
Proof.
  remember omega as M eqn:is_omega. induction 1 as [| M1 s1 M2 s2 step _ IH]; subst; [easy |].
  apply IH, (reduces_deterministic _ _ _ _ _ step omega s1).
  now apply (reduces_beta inspect (App (Var 0) (Var 0))).
Qed.

Ltac next_step :=
  cbn; solve [ now apply reduces_beta
             | now apply reduces_delta
             | apply reduces_left; next_step
             | apply reduces_right; [easy | next_step] ].

Lemma inspection_breaks_termination :
  exists (delta : unit -> term unit -> unit -> term unit * unit) M,
    (forall a V s, is_value (fst (delta a V s))) /\
    (forall y, ~ free_in y M) /\
    terminates delta M tt /\ ~ terminates delta (C M) tt.
Proof.
  exists inspect, inspected. repeat split.
  - intros a V s. unfold inspect.
    now repeat match goal with |- context [match ?M with _ => _ end] => destruct M end.
  - cbn. intuition discriminate.
  - do 2 (eapply terminates_later; [next_step |]). now apply terminates_now.
  - intro ends. do 4 (eapply terminates_next in ends; [| next_step]).
    exact (omega_loops _ ends).
Qed.
