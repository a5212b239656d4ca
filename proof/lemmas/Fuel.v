(** Fuel does not change what a combinator term means. *)

From Coq Require Import Lia Wf_nat.
From Varelim Require Import Runtime Target.

Implicit Types (m : computation value) (f x v : value).

Lemma extends_refl m : extends m m.
Proof. easy. Qed.

Lemma extends_bind m1 m2 k1 k2 :
  extends m1 m2 -> (forall v, extends (k1 v) (k2 v)) -> extends (bind m1 k1) (bind m2 k2).
Proof.
  intros first next s. unfold bind. specialize (first s).
  destruct (m1 s) as [[] ?]; intro ends; [| | easy]; rewrite first by easy; [now apply next | easy].
Qed.

Lemma extends_branch v yes1 yes2 no1 no2 :
  extends yes1 yes2 -> extends no1 no2 -> extends (branch v yes1 no1) (branch v yes2 no2).
Proof. intros. unfold branch. now destruct (observe v) as [| [] |]. Qed.

Local Hint Resolve extends_refl extends_bind extends_branch : core.

Ltac split_on_values :=
  repeat match goal with |- context [match ?v with _ => _ end] => is_var v; destruct v end.

Fixpoint size f : nat := match f with Bare _ => 1 | g @ v => S (size g + size v) end.

Section MoreFuel.

Variables less more : value -> value -> computation value.
Hypothesis calls : forall f x, extends (less f x) (more f x).

Lemma apply_extends f x : extends (apply less f x) (apply more f x).
Proof. unfold apply. destruct (missing_arguments f) as [| []]; split_on_values; auto. Qed.

Lemma reduce_extends f x : extends (reduce less f x) (reduce more f x).
Proof.
  induction f as [f IH] using (induction_ltof1 _ size). unfold ltof in IH.
  destruct f; cbn [reduce]; split_on_values; auto using apply_extends;
    repeat (apply extends_bind; [apply IH; cbn; lia | intro]); auto using apply_extends.
Qed.

Lemma eval_extends t : extends (eval less t) (eval more t).
Proof. induction t; cbn [eval]; auto using apply_extends. Qed.

End MoreFuel.

Lemma with_fuel_extends less : forall more, less <= more ->
  forall f x, extends (with_fuel less f x) (with_fuel more f x).
Proof.
  induction less as [| less IH]; intros [| more] bound; try easy.
  apply reduce_extends, IH. lia.
Qed.

Lemma run_with_more_fuel t less more :
  less <= more -> fst (run less t) <> OutOfFuel -> run more t = run less t.
Proof. intro. now apply eval_extends, with_fuel_extends. Qed.

Lemma evaluates_deterministic t n1 n2 s1 s2 :
  evaluates t n1 s1 -> evaluates t n2 s2 -> n1 = n2 /\ s1 = s2.
Proof.
  intros [fuel1 run1] [fuel2 run2].
  rewrite <- (run_with_more_fuel t fuel1 (fuel1 + fuel2)) in run1 by (lia || now rewrite run1).
  rewrite <- (run_with_more_fuel t fuel2 (fuel1 + fuel2)) in run2 by (lia || now rewrite run2).
  split; congruence.
Qed.

Lemma reduce_or_apply f x :
  (forall deeper, reduce deeper f x = apply deeper f x) \/
  (forall deeper, apply deeper f x = deeper f x).
Proof. destruct f; cbn [reduce]; split_on_values; auto. Qed.

Lemma three_ways_to_apply fuel f x :
  extends (with_fuel fuel f x) (apply (with_fuel fuel) f x) /\
  extends (apply (with_fuel fuel) f x) (reduce (with_fuel fuel) f x).
Proof.
  pose proof (with_fuel_extends fuel (S fuel) (Nat.le_succ_diag_r fuel) f x) as one_more.
  destruct (reduce_or_apply f x) as [equal | equal].
  - now rewrite <- equal.
  - now rewrite equal.
Qed.
