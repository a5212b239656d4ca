#!/usr/bin/env escript
%% Usage: uncached_erl_eval.escript FOLDER
%%
%% Writes a copy of the installed erl_eval to FOLDER, for `erl -pa FOLDER`. Like the releases
%% before OTP 25, the copy looks for a fun's free variables every time that it builds the fun.

main([Folder]) ->
    {ok, {_, [{abstract_code, {_, Forms}}]}} =
        beam_lib:chunks(code:which(erl_eval), [abstract_code]),
    Edited = [without_cache(Form) || Form <- Forms],
    Edited =/= Forms orelse error("this erl_eval has no fun_used_bindings/4"),
    {ok, _, Beam} = compile:forms(Edited),
    ok = file:write_file(filename:join(Folder, "erl_eval.beam"), Beam).

%% The last parameter is the cache: ignore it, and bind its name to an empty map.
without_cache({function, At, fun_used_bindings, 4, [{clause, _, [A, B, C, Cache], [], Body}]}) ->
    Empty = {match, At, Cache, {map, At, []}},
    Clause = {clause, At, [A, B, C, {var, At, '_'}], [], [Empty | Body]},
    {function, At, fun_used_bindings, 4, [Clause]};
without_cache(Form) ->
    Form.
