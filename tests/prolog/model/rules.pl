:- encoding(utf8).
% A made-up model for test_library.pl, without a language model.

trans([tea], [demli]).  %: id=1 by=blocks forward=0.2,1 backward=1,1
trans([tea], [çay]).  %: id=2 by=blocks forward=0.8,1 backward=1,1
trans([chai], [çay]).  %: id=3 by=blocks forward=1,1 backward=0.5,1,off
trans([milk], [süt]).  %: id=4 by=blocks forward=1,1 backward=1,1
trans([milk], [sütü]).
trans([7], [yedi]).  %: id=5 by=blocks forward=1,1 backward=1,1
trans([drink, X], [Y, iç]) :- trans(X, Y).  %: id=6 by=blocks forward=1,1 backward=1,1
trans([X, too], [Y, de]) :- trans(X, Y).  %: id=7 by=blocks forward=1,1 backward=1,1
trans([page, 3, of, '%s'], ['%s', sayfa, 3]).  %: id=8 by=blocks forward=1,1 backward=1,1
trans([from, '%s', to, '%s'], ['%s', ile, '%s']).  %: id=9 by=blocks forward=1,1 backward=1,1
trans([2, cups], [çift, fincan]).  %: id=a by=blocks forward=1,1 backward=1,1
trans([error, 404], [404, yok]).
trans([X, for, 5], [5, için, Y]) :- trans(X, Y).  %: id=b by=blocks forward=1,1 backward=1,1
trans(['Oslo', '\'s', tea, '...'], ['Oslo', çayı]).  %: id=c by=blocks forward=1,1 backward=1,1
trans([007, 'ice-cream'], ['buz krema', 1.50]).
trans([between, X, and, Y], [W, ile, V]) :- trans(X, V), trans(Y, W).  %: id=a1 by=blocks forward=1,1 backward=1,1
trans([cup], [fincan]).  %: id=a2 by=blocks from=1 forward=1,1 backward=1,1
trans([apple], [elma]).  %: id=a3 by=blocks forward=1,1 backward=1,1
trans([my, X], [W, Y]) :- trans(X, Y), is_a(X, noun), agrees(beni, Y, W).  %: id=a4 forward=1,1 backward=1,1
joint(tr, [bena, W], [ben, W]) :- begins_with(W, vowel).
