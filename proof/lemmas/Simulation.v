(** A program and its translation run in lockstep: with equal fuel they end the same way. *)

From Varelim Require Import Runtime Source Target Translate Related Shape Beta.

Section Simulation.

Variable enabled : rules.
Notation related := (related enabled).

Definition related_states (s : state Source.value) (t : state Target.value) : Prop :=
  related_stores enabled s t /\ trace s = trace t.

Inductive related_outcomes : outcome Source.value -> outcome Target.value -> Prop :=
| both_returned v w : related v w -> related_outcomes (Returned v) (Returned w)
| both_failed why : related_outcomes (Failed why) (Failed why)
| both_out_of_fuel : related_outcomes OutOfFuel OutOfFuel.

Definition related_results source target : Prop :=
  related_outcomes (fst source) (fst target) /\ related_states (snd source) (snd target).

Definition simulates (source : computation Source.value) (target : computation Target.value) :=
  forall s t, related_states s t -> related_results (source s) (target t).

Lemma related_observe v w : related v w -> observe v = observe w.
Proof.
  destruct 1 as [| | x body]; trivial. unfold translate. cbn [purify elim].
  now destruct (abstract_waiting enabled (purify body) (Named x)).
Qed.

Lemma simulates_same source target target' :
  target == target' -> simulates source target' -> simulates source target.
Proof. intros equal simulation s t. rewrite equal. apply simulation. Qed.

Lemma simulates_ret v w : related v w -> simulates (ret v) (ret w).
Proof. split; [now constructor | easy]. Qed.

Lemma simulates_fail why : simulates (fail why) (fail why).
Proof. split; [constructor | easy]. Qed.

Lemma simulates_bind first first' next next' :
  simulates first first' -> (forall v w, related v w -> simulates (next v) (next' w)) ->
  simulates (bind first next) (bind first' next').
Proof.
  intros head tail s t states. unfold bind. destruct (head s t states) as [outcomes after].
  destruct (first s), (first' t). cbn in outcomes.
  destruct outcomes; [now apply tail | split; [constructor | easy] ..].
Qed.

Lemma simulates_get r : simulates (get r) (get r).
Proof.
  intros s t [stores traces]. unfold get. pose proof (stores r) as held.
  destruct (lookup r (store s)) as [v |], (lookup r (store t)) as [w |]; try easy.
  - rewrite traces, (related_observe v w held). split; [now constructor | easy].
  - now apply simulates_fail.
Qed.

Lemma simulates_set r v w : related v w -> simulates (set r v) (set r w).
Proof.
  intros values s t [stores traces]. unfold set. rewrite traces, (related_observe v w values).
  repeat split; [now constructor |].
  intro r'. cbn. destruct (String.eqb r' r); [exact values | apply stores].
Qed.

Lemma simulates_print v w : related v w -> simulates (print v) (print w).
Proof.
  intros values s t [stores traces]. unfold print. rewrite traces, (related_observe v w values).
  split; [now constructor | easy].
Qed.

Lemma simulates_operate o a b a' b' :
  related a a' -> related b b' -> simulates (operate o a b) (operate o a' b').
Proof.
  intros left%related_observe right%related_observe. unfold operate. rewrite left, right.
  destruct (arithmetic o); [apply simulates_ret, related_constant | apply simulates_fail].
Qed.

Lemma simulates_branch v w yes yes' no no' :
  related v w -> simulates yes yes' -> simulates no no' ->
  simulates (branch v yes no) (branch w yes' no').
Proof.
  intros seen%related_observe ? ?. unfold branch. rewrite seen.
  destruct (observe w) as [| [] |]; auto using simulates_fail.
Qed.

Definition covers (e : expr) (env : environment) (captured : name -> Target.value) : Prop :=
  forall y, free_in y e -> exists v, lookup y env = Some v /\ related v (captured y).

Section OneLevel.

Variable source : environment -> expr -> computation Source.value.
Variable target : Target.value -> Target.value -> computation Target.value.

Definition calls_simulate : Prop :=
  forall x body env captured w,
    covers body env (extend x w captured) ->
    simulates (source env body)
              (target (instantiate captured (abstract enabled x (purify body))) w).

Hypothesis calls : calls_simulate.

Lemma simulates_apply f g v w :
  related f g -> related v w -> simulates (Source.apply source f v) (Target.apply target g w).
Proof.
  intros [[] | | x body env captured covered] values.
  1-2: apply simulates_fail.
  - now apply simulates_ret, related_half_applied.
  - now apply simulates_print.
  - now apply simulates_operate.
  - rewrite apply_waiting by apply abstract_waiting. apply calls.
    intros y free. unfold extend. cbn. destruct (String.eqb_spec y x); [eauto | now apply covered].
Qed.

Lemma simulates_eval e env captured :
  covers e env captured ->
  simulates (Source.eval source env e) (eval_open target captured (translate enabled e)).
Proof.
  unfold covers. induction e as [c | x | x body _ | f IHf a IHa | test IH yes _ no _ | r | r e IH];
    intro covered; cbn [free_in] in covered.
  - apply simulates_ret, related_constant.
  - cbn. destruct (covered x eq_refl) as (v & -> & values). now apply simulates_ret.
  - eapply simulates_same; [apply eval_waiting, abstract_waiting |].
    now apply simulates_ret, (related_closure enabled x body).
  - apply simulates_bind; [auto | intros]. apply simulates_bind; auto using simulates_apply.
  - eapply simulates_same; [apply eval_conditional |]. apply simulates_bind; [auto | intros].
    apply simulates_branch; trivial; apply calls; intros y free; apply covered; auto.
  - apply simulates_get.
  - apply (simulates_bind _ _ _ (set r) (IH covered)), simulates_set.
Qed.

End OneLevel.

Lemma calls_simulate_with_fuel fuel :
  calls_simulate (Source.with_fuel fuel) (Target.with_fuel fuel).
Proof.
  induction fuel as [| less IH]; intros x body env captured w covered.
  - split; [constructor | easy].
  - eapply simulates_same; [apply beta |]. now apply simulates_eval.
Qed.

Lemma lockstep fuel e :
  closed e -> related_results (Source.run fuel e) (Target.run fuel (translate enabled e)).
Proof.
  intro is_closed. unfold Target.run.
  rewrite (eval_open_variable_free _ (fun _ => Dummy)) by now apply translate_variable_free.
  apply simulates_eval; [apply calls_simulate_with_fuel | | easy].
  intros y []%is_closed.
Qed.

Lemma same_behaviour fuel e :
  closed e -> behaviour (Source.run fuel e) = behaviour (Target.run fuel (translate enabled e)).
Proof.
  intros (outcomes & _ & traces)%(lockstep fuel).
  destruct (Source.run fuel e), (Target.run fuel (translate enabled e)).
  cbn [behaviour fst snd] in *. rewrite traces.
  destruct outcomes as [v w ->%related_observe | |]; reflexivity.
Qed.

Lemma same_integer e n s :
  closed e -> Source.evaluates e n s ->
  exists t, Target.evaluates (translate enabled e) n t /\
            related_stores enabled s t /\ trace s = trace t.
Proof.
  intros is_closed [fuel ends]. destruct (lockstep fuel e is_closed) as [outcomes states].
  rewrite ends in outcomes, states. eexists. split; [exists fuel | exact states].
  destruct (Target.run fuel (translate enabled e)). cbn in *.
  inversion_clear outcomes as [? ? values | |]. now inversion values.
Qed.

End Simulation.
