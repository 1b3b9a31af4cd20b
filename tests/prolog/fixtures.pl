:- encoding(utf8).
:- module(fixtures,
          [ plain_entry/2,              % +Target, -Entry
            plain_lexicon/1,            % -Lexicon
            plain_index/2,              % +Rules, -Index
            plain_segment/2,            % +Tokens, -Segment
            even_glue/4,                % +Size, +Join, +Swap, -Glue
            text_file/2,                % +Text, -File
            terms_file/2                % +Terms, -File
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_module(library(lists), [member/2]).
:- use_module('../../prolog/macros').
:- use_module('../../prolog/estimate', []).
:- use_module('../../prolog/index', [rules_to_index/3]).
:- use_module('../../prolog/lexicon', []).

/** <module> Small inputs for the engine's tests

By custom, source words are 1 to 9 and target words 11 to 19.
*/

plain_entry(Target, entry{id: 0, target: Target, crossings: [], rigid: 0, types: none,
                          grammar: none}).

% A lexicon in which the target words have no features, and there are no joints.
plain_lexicon(lexicon{language: language{nouns: 0, concord: 0}, known: Known}) :-
    trie_new(Known),
    Passes = passes{case: [], agreement: [], undoing: [], spelling: []},
    Record = word{traits: 0, readings: [], forms: [], joints: Passes},
    forall(between(11, 19, Word), trie_insert(Known, Word, Record)).

% A rule is Source-Target-Cost, where Target is a list or a whole entry.
plain_index(Rules, Index) :-
    maplist(indexed_rule, Rules, Indexed),
    rules_to_index(Indexed, none, Index).

indexed_rule(Source-Target-Cost, Source-(Cost-Entry)) :-
    (   is_list(Target)
    ->  plain_entry(Target, Entry)
    ;   Entry = Target
    ).

% A token is a word, a list of readings, or ordered(Word) for a placeholder.
plain_segment(Tokens, Segment) :-
    Segment = segment{size: Size, readings: Readings, ordered: Ordered, typed: typed(),
                      exceptional: []},
    length(Tokens, Size),
    maplist(token_readings, Tokens, Lists),
    Readings =.. [readings|Lists],
    ordered_counts(Tokens, 0, Counts),
    Ordered =.. [ordered|Counts].

token_readings(Token, Readings) :-
    (   is_list(Token)
    ->  Readings = Token
    ;   Token = ordered(Word)
    ->  token_readings(Word, Readings)
    ;   Readings = [reading{word: Token, cost: 0, stretched: 0}]
    ).

ordered_counts([], Count, [Count]).
ordered_counts([Token|Tokens], Count, [Count|Counts]) :-
    (   Token = ordered(_)
    ->  Next is Count + 1
    ;   Next = Count
    ),
    ordered_counts(Tokens, Next, Counts).

% Every join costs Join, and every swap Swap.
even_glue(Size, Join, Swap, Glue) :-
    maplist(even_costs(Size), [Join, Swap, 0], [Joins, Swaps, Zeros]),
    findall(0, between(0, Size, _), Starts),
    Zones =.. [zones|Starts],
    Glue = glue{width: Size, zones: Zones, join_after: Joins, swap_after: Swaps, swap_from: Zeros,
                swap_to: Zeros}.

even_costs(Size, Cost, Costs) :-
    findall(Cost, between(1, Size, _), List),
    Costs =.. [costs|List].

% The file is temporary, and goes when Prolog halts.
text_file(Text, File) :-
    tmp_file_stream(utf8, File, Out),
    call_cleanup(write(Out, Text), close(Out)).

terms_file(Terms, File) :-
    with_output_to(string(Text), forall(member(Term, Terms), format("~q.~n", [Term]))),
    text_file(Text, File).
