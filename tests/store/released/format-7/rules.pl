:- encoding(utf8).
% Translation templates, en on the left and tr on the right, most useful first.
% Edit, add or delete clauses: the next translation follows them. A clause that you write or
% change outranks the learned ones, and one that you delete stays out.
% After "%:" stand the id and, for each direction, confidence,lexical weight[,status][,off].
% provenance.txt has each clause's count, methods, examples and word links, under its id.
% To try the rules: swipl rules.pl, and then  trans("some words", T).  or  trans(S, [a, list]).

:- ensure_loaded(engine/standalone).

% ==== Your own: clauses and comments that you wrote or changed ====

% ==== Sentence frames: whole segments with open slots ====
trans([i, will, drink, X1], [Y1, içeceğim]) :- trans(X1, Y1).  %: id=c46e1cba5710 forward=0.8,0.901,general backward=0.8,0.0274,general
trans([X1, tea], [çay, Y1]) :- trans(X1, Y1).  %: id=b3465c86dbd6 forward=0.667,0.974 backward=0.667,0.875
trans([X1, water], [su, Y1]) :- trans(X1, Y1).  %: id=c9ddd74730d3 forward=0.667,0.974 backward=0.667,0.875

% ==== Terms: single words, and entries of your dictionary ====
trans([i, will, drink], [içeceğim]).  %: id=deba8b3a66cb forward=0.8,0.901 backward=0.8,0.0274
trans([coffee], [kahve]).  %: id=f8e2ec1cf110 forward=1,1 backward=1,1
trans([water], [su]).  %: id=b89dd09d14d9 forward=0.667,0.974 backward=0.667,0.875
trans([tea], [çay]).  %: id=9ba497d09b0a forward=0.667,0.974 backward=0.667,0.875

% ==== Examples: stored segments ====
trans([milk], [süt]).  %: id=4907ddff2d10 forward=0.667,1 backward=0.667,1
trans([i, will, drink, water], [su, içeceğim]).  %: id=ed3159f14688 forward=0.667,0.878,general backward=0.667,0.024,general
trans([i, will, drink, tea], [çay, içeceğim]).  %: id=fc1d2aff76b0 forward=0.667,0.878,general backward=0.667,0.024,general
trans([juice], [meyve, suyu]).
