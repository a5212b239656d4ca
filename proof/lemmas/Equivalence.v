(** The paper's theorem: M is equivalent to C(M). *)

From Coq Require Import Arith Lia.
From Varelim Require Import Calculus.

Section Equivalence.

Context {external store : Type}.
Variable delta : external -> term external -> store -> term external * store.
Implicit Types M N V : term external.
Infix "~=" := (equivalent delta) (at level 70).

Ltac compare_indices :=
  repeat (cbn [lift subst];
          match goal with
          | |- context [?n <? ?k] => destruct (Nat.ltb_spec n k)
          | |- context [?n =? ?k] => destruct (Nat.eqb_spec n k)
          end);
  try (f_equal; lia); lia.

Lemma subst_lift M : forall k V, subst k V (lift k M) = M.
Proof. induction M; intros; [compare_indices | cbn; congruence ..]. Qed.

Lemma lift_lift M : forall k, lift k (lift k M) = lift (S k) (lift k M).
Proof. induction M; intros; [compare_indices | cbn; congruence ..]. Qed.

Lemma subst_var_lift M : forall k, subst k (Var k) (lift (S k) M) = M.
Proof. induction M; intros; [compare_indices | cbn; congruence ..]. Qed.

Lemma beta M V N : is_value V -> subst 0 V M = N -> App (Lam M) V ~= N.
Proof. intros value <-. apply equivalent_beta. intro. now apply reduces_beta. Qed.

Lemma equivalent_app M1 M2 N1 N2 : M1 ~= M2 -> N1 ~= N2 -> App M1 N1 ~= App M2 N2.
Proof. eauto using equivalent_trans, equivalent_left, equivalent_right. Qed.

Lemma K_abstracts V : is_value V -> App cK V ~= Lam (lift 0 V).
Proof. intro. now apply beta. Qed.

Lemma S_abstracts M N : App (App cS (Lam M)) (Lam N) ~= Lam (App M N).
Proof.
  pose (applied V := App (lift 0 V) (Var 0)).
  apply equivalent_trans with (Lam (App (applied (Lam M)) (applied (Lam N)))).
  - eapply equivalent_trans; [apply equivalent_left, beta; easy |].
    apply beta; [easy |]. cbn. now rewrite (lift_lift M 1), subst_lift.
  - apply equivalent_xi, equivalent_app; apply beta; cbn; auto using subst_var_lift.
Qed.

Lemma D_abstracts M : combinatory M -> D M ~= Lam M.
Proof.
  induction 1 as [[| y] | | | | | M N _ IHM _ IHN]; try now apply K_abstracts.
  - apply equivalent_refl.
  - eapply equivalent_trans; [| apply S_abstracts].
    cbn [D]. auto using equivalent_app, equivalent_refl.
Qed.

Lemma D_combinatory M : combinatory M -> combinatory (D M).
Proof. induction 1 as [[| y] | | | | |]; cbn; repeat constructor; assumption. Qed.

Lemma C_combinatory M : combinatory (C M).
Proof. induction M; cbn; try now constructor. now apply D_combinatory. Qed.

Lemma C_equivalent M : M ~= C M.
Proof.
  induction M as [| body IH | |]; cbn; auto using equivalent_refl, equivalent_app.
  apply equivalent_trans with (Lam (C body)).
  - now apply equivalent_xi.
  - apply equivalent_sym, D_abstracts, C_combinatory.
Qed.

End Equivalence.
