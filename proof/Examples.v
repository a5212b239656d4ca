(** Particular programs, run by Coq: the theorems' hypotheses can be met, and the rules that the
    paper rejects really are wrong. *)

From Varelim Require Import Runtime Source Target Translate Unsound Fuel.

Local Open Scope string_scope.

Definition int (n : Z) := EConst (Int n).
Definition binary (o : operator) (a b : expr) := EApp (EApp (EConst (Op o)) a) b.
Definition printed (e : expr) := EApp (EConst Print) e.
Definition sequence (a b : expr) := EApp (EAbs "_" b) a.

Ltac prove_closed := intro; cbn; tauto.
Ltac prove_by_running := do 2 eexists; split; [exists 20; vm_compute |]; reflexivity.

(** * Programs that evaluate, fail and loop *)

(** [f := (\n. if n == 0 then 1 else print n * !f (n - 1) fi); !f 3] *)
Definition factorial : expr :=
  let n := EVar "n" in
  sequence
    (ESet "f" (EAbs "n" (EIf (binary Equal n (int 0))
                             (int 1)
                             (binary Multiply (printed n)
                                              (EApp (EGet "f") (binary Subtract n (int 1)))))))
    (EApp (EGet "f") (int 3)).

Definition factorial_effects : list effect :=
  [Wrote "f" AFunction; Read "f" AFunction; Printed (AnInt 3); Read "f" AFunction;
   Printed (AnInt 2); Read "f" AFunction; Printed (AnInt 1); Read "f" AFunction].

Example factorial_is_closed : closed factorial.
Proof. prove_closed. Qed.

Example factorial_evaluates :
  exists s, Source.evaluates factorial 6 s /\ trace s = factorial_effects.
Proof. eexists. split; [exists 20; vm_compute |]; reflexivity. Qed.

Example translated_factorial_evaluates enabled :
  behaviour (Target.run 20 (translate enabled factorial)) = (Returned (AnInt 6), factorial_effects).
Proof. destruct enabled as [[] [] [] []]; vm_compute; reflexivity. Qed.

(** [true + print 7] prints, then fails. *)
Example failure_keeps_earlier_effects :
  behaviour (Source.run 0 (binary Add (EConst (Bool true)) (printed (int 7))))
  = (Failed BadOperand, [Printed (AnInt 7)]).
Proof. reflexivity. Qed.

(** [(\x. x x) (\x. x x)] *)
Example omega_never_ends fuel :
  let self_apply := EAbs "x" (EApp (EVar "x") (EVar "x")) in
  Source.run fuel (EApp self_apply self_apply) = (OutOfFuel, initial).
Proof. induction fuel as [| less IH]; [reflexivity | exact IH]. Qed.

(** * Counterexamples

    Each program calls twice a function that prints 1. Each rule moves the [print] out of the
    function, so that it runs once. *)

(** [(\f. f (f 0)) (\x. body)] *)
Definition twice (body : expr) : expr :=
  EApp (EAbs "f" (EApp (EVar "f") (EApp (EVar "f") (int 0)))) (EAbs "x" body).

Definition prints_once_for_twice (extra : rule) (body : expr) : Prop :=
  changes_effects extra (twice body) [Printed (AnInt 1); Printed (AnInt 1)] [Printed (AnInt 1)].

Lemma one_run_settles t wrong right :
  (exists n s, evaluates t n s /\ trace s = wrong) -> wrong <> right ->
  forall n s, evaluates t n s -> trace s <> right.
Proof.
  intros (n1 & s1 & run1 & <-) differ n2 s2 run2.
  now destruct (evaluates_deterministic _ _ _ _ _ run1 run2) as [_ <-].
Qed.

Ltac prove_counterexample :=
  repeat split; [prove_closed | prove_by_running | prove_by_running |];
  eapply one_run_settles; [prove_by_running | discriminate].

(** [\x. print 1] *)
Example rule_a_changes_effects : prints_once_for_twice rule_a (printed (int 1)).
Proof. prove_counterexample. Qed.

(** [\x. print 1 + x] *)
Example rule_d_changes_effects :
  prints_once_for_twice rule_d (binary Add (printed (int 1)) (EVar "x")).
Proof. prove_counterexample. Qed.

(** [\x. x + print 1] *)
Example rule_e_changes_effects :
  prints_once_for_twice rule_e (binary Add (EVar "x") (printed (int 1))).
Proof. prove_counterexample. Qed.
