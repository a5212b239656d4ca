(** The classical rules that the paper rejects under call-by-value. In each, U may be any term
    without x, where the sound rules ask for an atom. *)

From Varelim Require Import Runtime Source Target Translate.

Definition rule := name -> term -> option term.

(** [\x. U] becomes [K U]. *)
Definition rule_a : rule := fun x U => if occurs x U then None else Some (cK $ U).

(** [\x. U M] becomes [B U (\x. M)]. *)
Definition rule_d : rule := fun x body =>
  match body with
  | U $ M => if occurs x U then None else Some (cB $ U $ abstract_term ski (Named x) M)
  | _ => None
  end.

(** [\x. M U] becomes [C (\x. M) U]. *)
Definition rule_e : rule := fun x body =>
  match body with
  | M $ U => if occurs x U then None else Some (cC $ abstract_term ski (Named x) M $ U)
  | _ => None
  end.

(** The ski translation, but for [extra], which gets the first try at each outermost abstraction.
    Any change of behaviour is therefore that rule's doing. *)
Fixpoint elim_with (extra : rule) (p : pure) : term :=
  match p with
  | PApp f a => elim_with extra f $ elim_with extra a
  | PAbs (Named x) body =>
      match extra x (elim ski body) with Some t => t | None => elim ski p end
  | _ => elim ski p
  end.

(** [e] has the effects [right]. Translated with [extra], it has the effects [wrong] instead. *)
Definition changes_effects (extra : rule) (e : expr) (right wrong : list effect) : Prop :=
  closed e /\
  (exists n s, Source.evaluates e n s /\ trace s = right) /\
  (exists n t, Target.evaluates (elim_with extra (purify e)) n t /\ trace t = wrong) /\
  (forall n t, Target.evaluates (elim_with extra (purify e)) n t -> trace t <> right).
