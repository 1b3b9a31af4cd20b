:- encoding(utf8).
:- module(ebmt_engine,
          [ reply/2,                    % +GoalText, -Text
            answer/2,                   % :Goal, -Text
            done/2,                     % :Goal, -Answer
            load_ngrams/4,              % +Name, +File, +Start, +Stop
            load_lexicon/2,             % +Name, +File
            load_rules/3,               % +Name, +ArcFile, +RuleFile
            block/2,                    % +Name, +Ids
            unload/1,                   % +Name
            translate/3,                % +Name, +Request, -Answer
            widest_beam/1,              % ?Beam
            derive/3                    % +Index, +Request, -Goal
          ]).
:- use_module(library(lists), [append/2]).
:- use_module(macros).
:- use_module(estimate, [promising_spans/7]).
:- use_module(forest, [matches/5, pair_matches/4, sentence_matches/4]).
:- use_module(index, [open_index/4, close_index/1, block_rules/2]).
:- use_module(kbest, [best_derivations/4]).
:- use_module(lexicon, [add_words/2, close_lexicon/1, open_lexicon/2]).
:- use_module(search, [search/5]).
:- use_module(spelling, [spell_out/5]).
:- use_module(tables, [read_table/2]).
:- set_prolog_flag(optimise, true).

/** <module> The chart engine

One call translates one segment: forest.pl matches the rules,
estimate.pl adds glue and prunes, search.pl applies the language model,
kbest.pl lists the best derivations and spelling.pl gives their words,
to which joints.pl applies agreement, elision and the like.
Words, rules and categories are numbers.
Costs are integers, lower is better, so ties break alike on every run.
Terms written as `name{field: Value}` are the records of macros.pl.

A `request` has

  - segment: see segment.pl.
  - sentence_rules: a list of those made for this segment; see forest.pl.
  - glue: see estimate.pl.
  - mismatch: the cost of a category that a variable wants and lacks.
  - categories: those of the segment's spans; see categories.pl.
  - roles: see conditions.pl.
  - words: the records of words that are new to the lexicon; see lexicon.pl.
  - limits: how hard to search.

The `limits` are

  - width: the most tokens that a rule's variables cover in the middle of
    the segment.
  - beam: how much more than the best derivation one may cost, before the
    language model.
  - junction: what the language model is expected to add at a variable.
  - pops: how many combinations are scored for a span of the best derivation.
  - count: the most translations to list.
  - budget: how many inferences to spend.
*/

:- fields(request(segment, sentence_rules, glue, mismatch, categories, roles, words, limits)).
:- fields(limits(width, beam, junction, pops, count, budget)).

:- meta_predicate
    answer(1, -),
    done(0, -).
:- dynamic
    ngrams/2,                           % Name, Model
    lexicon/2,                          % Name, Lexicon
    index/2.                            % Name, Index

%!  reply(+GoalText, -Text) is semidet.
%
%   As answer/2, for a goal that is written out. Python calls only this.

reply(GoalText, Text) :-
    answer(read_and_call(GoalText), Text).

read_and_call(GoalText, Answer) :-
    term_string(Goal, GoalText),
    call(Goal, Answer).

%!  answer(:Goal, -Text) is semidet.
%!  done(:Goal, -Answer) is semidet.
%
%   Text is what Goal gives as its last argument, written out, or "!" and
%   the error that it throws. One string crosses to Python quickly and
%   safely. done/2 is for a goal that has nothing to give.

answer(Goal, Text) :-
    catch(call(Goal, Answer), error(Error, _), true),
    !,
    (   var(Error)
    ->  format(string(Text), "~w", [Answer])
    ;   format(string(Text), "!~q", [Error])
    ).

done(Goal, true) :-
    call(Goal).

%!  load_ngrams(+Name, +File, +Start, +Stop) is det.
%!  load_lexicon(+Name, +File) is det.
%!  load_rules(+Name, +ArcFile, +RuleFile) is det.
%
%   Give the direction Name its language model, its words and then its rules.
%   Rules loaded again replace the earlier ones.

load_ngrams(Name, File, Start, Stop) :-
    read_table(File, Table),
    assertz(ngrams(Name, ngrams{table: Table, start: Start, stop: Stop})).

load_lexicon(Name, File) :-
    open_lexicon(File, Lexicon),
    assertz(lexicon(Name, Lexicon)).

load_rules(Name, ArcFile, RuleFile) :-
    ngrams(Name, Ngrams),
    open_index(ArcFile, RuleFile, Ngrams, Index),
    unload_rules(Name),
    assertz(index(Name, Index)).

%!  block(+Name, +Ids) is det.
%
%   The direction Name leaves out the rules with these Ids, and no others.

block(Name, Ids) :-
    index(Name, Index),
    block_rules(Index, Ids).

%!  unload(+Name) is det.
%
%   Free all that was loaded for the direction Name.

unload(Name) :-
    unload_rules(Name),
    forall(retract(lexicon(Name, Lexicon)), close_lexicon(Lexicon)),
    forall(retract(ngrams(Name, ngrams{table: Table})), trie_destroy(Table)).

unload_rules(Name) :-
    forall(retract(index(Name, Index)), close_index(Index)).

%!  translate(+Name, +Request, -Answer) is semidet.
%
%   Answer is [Steps, Translations], as spell_out/5 gives them, for the best
%   distinct translations. Each ends in a step for the rule of root_entry/1.
%   If listing them costs more than the budget, only the best is given.

translate(Name, Request, [Steps, Translations]) :-
    index(Name, Index),
    lexicon(Name, Lexicon),
    ngrams(Name, Ngrams),
    Request = request{segment: segment{size: Size, numbers: Numbers}, words: Words,
                      limits: limits{beam: Beam, count: Count, budget: Budget}},
    add_words(Words, Lexicon),
    derive(Index, Request, Goal),
    % Reranking hardly ever picks a translation that is further behind.
    Spread is Beam * 3 // 4,
    call_with_inference_limit(best_derivations(Goal, Count, Spread, All), Budget, Result),
    (   Result == inference_limit_exceeded
    ->  best_derivations(Goal, 1, 0, Derivations)
    ;   Derivations = All
    ),
    Context = context{lexicon: Lexicon, ngrams: Ngrams, numbers: Numbers},
    spell_out(Derivations, Size, Context, Steps, Translations).

%!  widest_beam(?Beam) is semidet.
%
%   Beam prunes nothing.

:- inline(widest_beam/1).
widest_beam(0xffffffff).

%!  derive(+Index, +Request, -Goal) is semidet.
%
%   Goal is the item that holds every derivation found for the segment.
%   When half the budget is gone before the rules are matched, only
%   rules with at most one variable are used. When all of it is gone,
%   each span that is left takes its likeliest edge.

derive(Index, Request, Goal) :-
    Request = request{segment: Segment, sentence_rules: SentenceRules, glue: Glue,
                      mismatch: Mismatch, categories: Categories, roles: Roles, limits: Limits},
    Limits = limits{width: Width, beam: AskedBeam, junction: Junction, pops: Pops,
                    budget: Budget},
    statistics(inferences, Spent),
    Deadline is Spent + Budget,
    affordable_matches(Index, Segment, Width, Budget, StoredMatches),
    sentence_matches(SentenceRules, Index, Segment, SentenceMatches),
    pair_matches(Index, Segment, Glue, PairMatches),
    append([SentenceMatches, StoredMatches, PairMatches], Matches),
    % The first pass does not know which rules are blocked or miss a
    % condition, so all that it lets through may come to nothing. Then try
    % again without pruning.
    (   Beam = AskedBeam
    ;   widest_beam(Beam),
        AskedBeam < Beam
    ),
    promising_spans(Matches, Segment, Glue, Beam, Junction, Chart, Spans),
    Settings = settings{pops: Pops, beam: Beam, junction: Junction, mismatch: Mismatch,
                        categories: Categories, roles: Roles, deadline: Deadline},
    search(Spans, Chart, Index, Settings, Goal),
    !.

affordable_matches(Index, Segment, Width, Budget, Matches) :-
    Segment = segment{size: Size},
    Half is Budget // 2 + 1,
    call_with_inference_limit(matches(Index, Segment, Width, Size, All), Half, Result),
    (   Result == inference_limit_exceeded
    ->  matches(Index, Segment, Width, 1, Matches)
    ;   Matches = All
    ).
