:- encoding(utf8).
:- module(ebmt_query,
          [ given_tokens/3,             % +Language, +Given, -Tokens
            translation/4               % +Language, +Tokens, +Unknown, -Proof
          ]).
:- use_module(library(apply), [foldl/5, maplist/3, maplist/4]).
:- use_module(library(error), [must_be/2]).
:- use_module(library(lists), [append/2, append/3, member/2, nth0/3, same_length/2, subset/2]).
:- use_module(library(pairs), [pairs_keys/2]).
:- use_module(macros).
:- use_module(arpa, [language_ngrams/2, word_number/2]).
:- use_module(engine, [derive/3]).
:- use_module(facts, [readings/3, word_classes/1, word_trait/3]).
:- use_module(index, [rules_to_index/3]).
:- use_module(journal, [is_withdrawn/3]).
:- use_module(kbest, [best_derivations/4]).
:- use_module(phrases, [head_place/3, head_side/2, span_class/5, token_classes/3]).
:- use_module(spelling, [spell_out/5]).
:- use_module(store, [is_known/2, stored/6, written_fields/3]).
:- use_module(templates, [directed/5, feature_cost/3, other_language/2, template_entries/3]).
:- use_module(tokens, [folded/2, is_ordered/1, is_sign/1, literal_kind/2, text_tokens/3]).
:- use_module(traits, [lexicon_with/3, role_sets/2, trait_set/3]).

/** <module> Asking the engine for a segment's translations, without Python

Only the clauses whose words the segment has are compiled, so a model opens
quickly, and a clause that is added counts at once. The proofs are those of
library.pl, with `written` records in the place of clauses and their properties.
*/

%!  given_tokens(+Language, +Given, -Tokens) is det.
%
%   Given is a text or a list. The clauses have a sentence's first word without its capital.

given_tokens(Language, Given, Tokens) :-
    (   ( string(Given) ; atom(Given) )
    ->  text_tokens(Given, is_known(Language), Typed)
    ;   must_be(list(atomic), Given),
        findall(Word, (member(Token, Given), format(atom(Word), "~w", [Token])), Typed)
    ),
    foldl(true_case(Language), Typed, Tokens, '.', _).

true_case(Language, Typed, Token, Previous, Typed) :-
    (   memberchk(Previous, ['.', !, ?]),
        \+ literal_kind(Typed, _),
        folded(Typed, Lower),
        is_known(Language, Lower)
    ->  Token = Lower
    ;   Token = Typed
    ).

%!  translation(+Language, +Tokens, +Unknown, -Proof) is nondet.
%
%   Proof translates Tokens. The likeliest come first, and some may come again.
%   Unknown is `copy` if a word that no clause covers is copied, and otherwise `fail`.

translation(Language, Tokens, Unknown, Proof) :-
    Tokens \== [],
    maplist(folded, Tokens, Keys),
    findall(Template, fitting_template(Language, Keys, Template), Templates),
    (   whole_match(Tokens, Keys, Templates, Proof)
    ;   findall(Copy, copy_template(Language, Tokens, Unknown, Copy), Copies),
        append(Templates, Copies, All),
        searched(Language, Tokens, All, Proof)
    ).

fitting_template(Language, Keys, Template) :-
    Language = Model-Side,
    sort([[]|Keys], Distinct),
    member(Key, Distinct),
    nth0(Side, [LeftKey, RightKey], Key),
    stored(Kind, LeftKey, RightKey, Model, Meaning, Written),
    Meaning = template(Left, Right),
    nth0(Side, [Left, Right], Source),
    (   Kind == conditional,
        Written = written{owner: user}
    ->  true
    ;   forall(member(Symbol-_, Source), may_match(Symbol, Keys))
    ),
    written_fields(Model, Written, Fields),
    (   same_length(Source, Keys),
        memberchk(by-Methods, Fields),
        memberchk(example, Methods)
    ->  \+ is_withdrawn(Model, Meaning, [links-[]|Fields])  % A whole example may hold any pair.
    ;   \+ is_withdrawn(Model, Meaning, Fields)
    ),
    directed(Language, Meaning, Fields, Written, Template).

may_match(Symbol, Keys) :-
    (   Symbol = slot(_)
    ;   folded(Symbol, Key),
        memberchk(Key, Keys)
    ;   literal_kind(Symbol, _)
    ),
    !.

% Corrections come first, then a person's clauses, and then the stored examples.
whole_match(Tokens, Keys, Templates, proof(Words, step(Tokens, Words, Written, []), [])) :-
    findall(rank(Rank, Cased, Doubt)-(Words-Written),
            ( member(template{source: Source, target: Target, methods: Methods,
                              ahead: use(Share, _, _), written: Written}, Templates),
              maplist(pairs_keys, [Source, Target], [Own, Words]),
              maplist(same_word, Own, Tokens, Keys),
              once((nth0(Rank, [correction, user, example], Method), memberchk(Method, Methods))),
              ( Own == Tokens -> Cased = 0 ; Cased = 1 ),
              Doubt is 1.0 - Share
            ), Found),
    keysort(Found, Ranked),
    member(_-(Words-Written), Ranked).

same_word(Word, Token, Key) :-
    (   Word == Token
    ->  true
    ;   atom(Word),
        \+ literal_kind(Token, _),
        folded(Word, Key)
    ).

copy_template(Language, Tokens, Unknown, Template) :-
    sort(Tokens, Distinct),
    member(Token, Distinct),
    (   literal_kind(Token, _)
    ->  Fields = [by-[copied]], Rule = copy
    ;   is_sign(Token)
    ->  Fields = [by-[unknown]], Rule = copy
    ;   Unknown == copy                 % The last resort, so it is all but impossible.
    ->  Fields = [forward-['0', '0'], backward-['0', '0']], Rule = unknown
    ),
    directed(Language, template([Token-[]], [Token-[]]), [links-['0-0']|Fields], Rule, Template).

% The best answer is that of the command's usual search, and the others of a wider one.
searched(Language, Tokens, Templates, Proof) :-
    other_language(Language, Other),
    maplist(template_entries(Language), Templates, Lists),
    append(Lists, Entries),
    segment(Language, Tokens, Entries, Segment),
    Segment = segment{size: Size, numbers: Numbers},
    language_ngrams(Other, Ngrams),
    maplist(indexed, Entries, Rules),
    rules_to_index(Rules, Ngrams, Index),
    findall(Word, (member(_-(_-entry{target: Target}), Entries), member(Word, Target)), Words),
    lexicon_with(Other, Words, Lexicon),
    glue(Language, Tokens, Glue),
    role_sets(Other, Roles),
    member(limits(Beam, Pops, Count), [limits(900, 20, 1), limits(5500, 400, 100)]),
    Limits = limits{width: 7, beam: Beam, junction: 100, pops: Pops, budget: 4_000_000},
    derive(Index, request{segment: Segment, sentence_rules: [], glue: Glue, mismatch: 0,
                          categories: [], roles: Roles, limits: Limits}, Goal),
    call_with_inference_limit(best_derivations(Goal, Count, Beam, Derivations), 4_000_000, Result),
    Result \== inference_limit_exceeded,
    member(Derivation, Derivations),
    Context = context{lexicon: Lexicon, ngrams: Ngrams, numbers: Numbers},
    spell_out([Derivation], Size, Context, _, [[_, _, Placed, Uses]]),
    proof(Derivation, Tokens, Placed, Uses, Proof).

% See index.pl for the words of the trie.
indexed([slot([A|As]), slot([B|Bs])]-Rule, [Order, First, Second]-Rule) :-
    !,
    Rule = _-entry{target: Target},
    ( append(_, [-1|Rest], Target), memberchk(-2, Rest) -> Order = 2 ; Order = 3 ),
    maplist(word_number, [[A|As], [B|Bs]], [First, Second]).
indexed(Source-Rule, Path-Rule) :-
    findall(Number, (member(Symbol, Source), path_word(Symbol, Number)), Path).

path_word(slot([]), 0) :-
    !.
path_word(slot(Type), Number) :-
    !,
    ( Number = 1 ; word_number(Type, Number) ).
path_word(Word, Number) :-
    word_number(Word, Number).

segment(Language, Tokens, Entries, Segment) :-
    Segment = segment{size: Size, readings: Readings, ordered: Ordered, typed: Typed,
                      exceptional: [], numbers: Numbers},
    length(Tokens, Size),
    findall(Symbol, (member(Source-_, Entries), member(Symbol, Source)), Found),
    sort(Found, Symbols),
    maplist(token_readings(Language, Symbols), Tokens, ReadingLists),
    foldl(count_ordered, Tokens, Counts, 0, _),
    token_classes(Language, Tokens, Classes),
    findall(Start-End-Class, span_class(Language, Classes, Start, End, Class), Spans),
    findall(Own, ( nth0(Start, Tokens, _),
                   findall(Fit, typed_span(Language, Tokens-Classes, Spans, Symbols, Start, Fit),
                           Own)
                 ), TypedLists),
    findall(Set, ( nth0(Place, Tokens, Token),
                   grammatical_number(Language, Classes, Place, Token, Set)
                 ), Sets),
    maplist(=.., [Readings, Ordered, Typed, Numbers],
            [[readings|ReadingLists], [ordered, 0|Counts], [typed|TypedLists], [numbers|Sets]]).

count_ordered(Token, Count, Before, Count) :-
    ( is_ordered(Token) -> Count is Before + 1 ; Count = Before ).

token_readings(Language, Symbols, Token, [Itself|Others]) :-
    word_number(Token, Own),
    Itself = reading{word: Own, cost: 0, stretched: 0, change: none},
    folded(Token, Key),
    findall(reading{word: Number, cost: Cost, stretched: Stretched, change: Change},
            ( member(Word, Symbols),
              atom(Word),
              Word \== Token,
              word_number(Word, Number),
              (   same_word(Word, Token, Key)
              ->  Feature-Stretched-Change = folded-0-none
              ;   stands_in(Word, Token)
              ->  Feature-Stretched-Change = stand_in-1-change{old: Number, new: [Own]}
              ),
              feature_cost(Language, [Feature-1], Cost)
            ), Others).

% A clause keeps ordered placeholders in order, so their places are safe for any placeholder.
stands_in(Word, Token) :-
    literal_kind(Token, Kind),
    literal_kind(Word, Kind),
    ( is_ordered(Token) -> is_ordered(Word) ; true ).

typed_span(Language, Tokens-Classes, Spans, Symbols, Start, End-Number) :-
    between(1, 9, Length),
    End is Start + Length,
    maplist(slice(Start, End), [Tokens, Classes], [Own, OwnClasses]),
    findall(Trait, ( member(Start-End-Trait, Spans)
                   ; span_trait(Language, Own, OwnClasses, Trait)
                   ), Traits),
    member(slot(Type), Symbols),
    Type \== [],
    subset(Type, Traits),
    word_number(Type, Number).

span_trait(Language, Tokens, Classes, Trait) :-
    (   head_place(Language, Classes, Place),
        nth0(Place, Tokens, Head),
        word_trait(Language, Head, Trait),
        atom(Trait),
        word_classes(Named),
        \+ memberchk(Trait, Named)
    ;   (   Tokens = [Token|_], Trait = begins_with(_)
        ;   append(_, [Token], Tokens), Trait = ends_with(_)
        ),
        word_trait(Language, Token, Trait)
    ).

slice(Start, End, List, Slice) :-
    Length is End - Start,
    maplist(length, [Before, Slice], [Start, Length]),
    append(Before, Rest, List),
    append(Slice, _, Rest).

% In `file name`, `file` has no number.
grammatical_number(Language, Classes, Place, Token, Set) :-
    Next is Place + 1,
    readings(Language, Token, Readings),
    (   nth0(Place, Classes, noun),
        \+ (head_side(Language, last), nth0(Next, Classes, noun)),
        findall(Number, ( member(Number, [singular, plural]),
                          once((member([noun|Own], Readings), memberchk(Number, Own)))
                        ), [Only])
    ->  other_language(Language, Other),
        trait_set(Other, [Only], Set)
    ;   Set = 0
    ).

% The command has a network for the chance that two neighbours change places. Here it is the
% same for all words, and a sign stays where it is.
glue(Language, Tokens, Glue) :-
    Glue = glue{width: 7, zones: Zones, join_after: Joins, swap_after: Swaps, swap_from: Ends,
                swap_to: Ends},
    maplist(feature_cost(Language),
            [[join-1, glue_order-log(0.8)], [swap-1, glue_order-log(0.2)], [swap_edges-log(0.5)]],
            [Join, Swap, End]),
    Never = 100_000,
    findall(0, member(_, [start|Tokens]), Zeros),
    findall(Join, member(_, Tokens), JoinCosts),
    findall(Cost, (member(Token, Tokens), (is_sign(Token) -> Cost = Never ; Cost = End)), EndCosts),
    findall(Swap, member(_, Tokens), SwapCosts),
    maplist(=.., [Zones, Joins, Swaps, Ends],
            [[zones|Zeros], [costs|JoinCosts], [costs|SwapCosts], [costs|EndCosts]]).

proof(derivation{children: [Top]}, Tokens, Placed, Uses, proof(Words, Step, Changes)) :-
    step(Tokens, Top, Step),
    Step = step(_, Plain, _, _),
    compounded(Placed, Uses, Words),
    findall(change(Old, New, [First|Rules]),
            ( nth0(Place, Plain, Old),
              findall(Rule, (member([Id, Place], Uses), changing(Id, Rule)), [First|Rules]),
              findall(Word, (member([Number, _, Place], Placed), word_number(Word, Number)), New)
            ), Changes).

changing(0, conditions).
changing(Joint, Joint) :-
    compound(Joint).

step(Tokens, Derivation, step(Source, Target, Rule, Steps)) :-
    Derivation = derivation{step: step{entry: entry{id: Id}}, children: Children,
                            node: node{start: Start, end: End, words: Spelled}},
    slice(Start, End, Tokens, Source),
    findall(Word, (member(token{word: Number}, Spelled), word_number(Word, Number)), Target),
    maplist(step(Tokens), Children, Inner),
    once(member(Id-Rule, [-1-join, -2-swap, unknown-unknown(Start), Id-Id])),
    (   Rule == join,
        Inner = [step(_, _, First, Pieces), Last],
        First == join
    ->  append(Pieces, [Last], Steps)
    ;   Steps = Inner
    ).

% The parts of a compound become one token.
compounded([], _, []).
compounded([[Number, _, Place]|Placed], Uses, [Word|Words]) :-
    word_number(Own, Number),
    compounded(Placed, Uses, Later),
    (   member([Id, Place], Uses),
        Id == -2,
        Later = [Next|Words]
    ->  downcase_atom(Next, Lower),
        atom_concat(Own, Lower, Word)
    ;   [Word|Words] = [Own|Later]
    ).
