:- encoding(utf8).
:- module(test_search, []).
:- use_module(library(plunit)).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/estimate', [infinite_cost/1, promising_spans/7]).
:- use_module('../../prolog/forest', [matches/5]).
:- use_module('../../prolog/search').
:- use_module(fixtures, [plain_index/2, plain_segment/2]).

% The costs of the steps that are scored for a token with four rules.
scored(Pops, Beam, Deadline, Costs) :-
    plain_index([[1]-[11]-1, [1]-[12]-2, [1]-[13]-3, [1]-[14]-40], Index),
    plain_segment([1], Segment),
    matches(Index, Segment, 1, 1, Matches),
    promising_spans(Matches, Segment, none, Beam, 0, Chart, Spans),
    Settings = settings{pops: Pops, beam: Beam, junction: 0, mismatch: 0, categories: [],
                        roles: none,
                        deadline: Deadline},
    once(search(Spans, Chart, Index, Settings, Goal)),
    Goal = item{steps: [step{items: [item{steps: Steps}]}]},
    findall(Cost, member(step{cost: Cost}, Steps), Costs).

:- begin_tests(search).

test(all_within_wide_limits, Costs == [1, 2, 3, 40]) :-
    infinite_cost(Never),
    scored(10, 100, Never, Costs).

test(the_beam_ends_it, Costs == [1, 2, 3]) :-
    infinite_cost(Never),
    scored(10, 10, Never, Costs).

test(the_whole_segment_gets_double_pops, Costs == [1, 2]) :-
    infinite_cost(Never),
    scored(1, 100, Never, Costs).

test(one_pop_after_the_deadline, Costs == [1]) :-
    scored(10, 100, 0, Costs).

test(queued_after_its_equals, Queue == [1-a, 2-b, 2-new, 3-c]) :-
    enqueue([1-a, 2-b, 3-c], 2, new, Queue).

:- end_tests(search).
