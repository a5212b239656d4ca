(** The main statements. Every name in them is defined under definitions/ or in Coq's standard
    library, so nothing under lemmas/ needs to be read. Examples.v has the counterexamples to
    rules (a), (d) and (e). *)

From Varelim Require Calculus Equivalence Inspection Shape Simulation Fuel.
From Varelim Require Import Runtime Source Target Translate Related.

(** * The paper's theorem *)

Module Paper.

Import Calculus.

Theorem equivalent_to_translation :
  forall (external store : Type) (delta : external -> term external -> store -> _) M,
    equivalent delta M (C M).
Proof. exact @Equivalence.C_equivalent. Qed.

(** C leaves no abstraction but I, K and S, so D is used only where the paper defines it. *)
Theorem translation_is_combinatory :
  forall external (M : term external), combinatory (C M).
Proof. exact @Equivalence.C_combinatory. Qed.

(** With delta unrestricted, equivalence does not carry termination over, even for closed terms. *)
Theorem equivalence_is_not_enough :
  exists (delta : unit -> term unit -> unit -> term unit * unit) M,
    (forall a V s, is_value (fst (delta a V s))) /\
    (forall y, ~ free_in y M) /\
    terminates delta M tt /\ ~ terminates delta (C M) tt.
Proof. exact Inspection.inspection_breaks_termination. Qed.

End Paper.

(** * Programs keep their meaning

    [enabled] is any subset of B, C, N and S_IF: none is ski, all four is c1 without pre_eval. *)

Theorem same_integer :
  forall enabled e n s,
    closed e -> Source.evaluates e n s ->
    exists t, Target.evaluates (translate enabled e) n t /\
              related_stores enabled s t /\ trace s = trace t.
Proof. exact Simulation.same_integer. Qed.

(** The same result, the same error, or both still running; and the same effects so far. *)
Theorem same_behaviour :
  forall enabled fuel e,
    closed e -> behaviour (Source.run fuel e) = behaviour (Target.run fuel (translate enabled e)).
Proof. exact Simulation.same_behaviour. Qed.

(** The paper's check_no_var cannot fail. *)
Theorem no_variable_left :
  forall enabled e, closed e -> variable_free (translate enabled e).
Proof. exact Shape.translate_variable_free. Qed.

(** * The definitions mean what they should *)

(** [elim] satisfies the one equation of the paper's elim that Coq could not take as written. *)
Theorem inner_abstraction_first :
  forall enabled x y body,
    elim enabled (PAbs x (PAbs y body))
    = elim enabled (PAbs x (as_pure (elim enabled (PAbs y body)))).
Proof. exact Shape.inner_abstraction_first. Qed.

(** Once a run has ended, more fuel changes nothing. *)
Theorem fuel_is_harmless :
  forall t less more,
    less <= more -> fst (Target.run less t) <> OutOfFuel -> Target.run more t = Target.run less t.
Proof. exact Fuel.run_with_more_fuel. Qed.

(** The target's three ways to apply a value differ in nothing but fuel. *)
Theorem one_application :
  forall fuel f x,
    let deeper := Target.with_fuel fuel in
    extends (deeper f x) (Target.apply deeper f x) /\
    extends (Target.apply deeper f x) (Target.reduce deeper f x).
Proof. exact Fuel.three_ways_to_apply. Qed.
