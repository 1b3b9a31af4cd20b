:- encoding(utf8).
% Translation templates, en on the left and tr on the right, most useful first.
% Edit, add or delete clauses: the next translation follows them. A clause that you write or
% change outranks the learned ones. After "%:" stands what is known about the clause.

:- ensure_loaded(engine/standalone).

trans([i, will, drink], [içeceğim]).  %: id=deba8b3a66cb count=2 by=coupling,similarity from=1,2 links=0-0,1-0,2-0 forward=0.8,0.999 backward=0.8,0.0244
trans([i, will, drink, X1], [Y1, içeceğim]) :- trans(X1, Y1).  %: id=c46e1cba5710 count=2 by=coupling,similarity from=1,2 links=0-1,1-1,2-1 forward=0.8,0.999 backward=0.8,0.0244
trans([coffee], [kahve]).  %: id=f8e2ec1cf110 count=1 by=dictionary links=0-0 forward=1,1 backward=1,1
trans([water], [su]).  %: id=b89dd09d14d9 count=1 by=coupling,similarity from=1 links=0-0 forward=0.667,0.997 backward=0.667,0.959
trans([milk], [süt]).  %: id=4907ddff2d10 count=1 by=coupling,blocks,example from=3 links=0-0 forward=0.667,1 backward=0.667,1
trans([X1, tea], [çay, Y1]) :- trans(X1, Y1).  %: id=b3465c86dbd6 count=1 by=coupling,similarity from=2 links=1-0 forward=0.667,0.997 backward=0.667,0.959
trans([i, will, drink, water], [su, içeceğim]).  %: id=ed3159f14688 count=1 by=coupling,blocks,example from=1 links=0-1,1-1,2-1,3-0 forward=0.667,0.996 backward=0.667,0.0234
trans([i, will, drink, tea], [çay, içeceğim]).  %: id=fc1d2aff76b0 count=1 by=coupling,blocks,example from=2 links=0-1,1-1,2-1,3-0 forward=0.667,0.996 backward=0.667,0.0234
trans([X1, water], [su, Y1]) :- trans(X1, Y1).  %: id=c9ddd74730d3 count=1 by=coupling,similarity from=1 links=1-0 forward=0.667,0.997 backward=0.667,0.959
trans([tea], [çay]).  %: id=9ba497d09b0a count=1 by=coupling,similarity from=2 links=0-0 forward=0.667,0.997 backward=0.667,0.959
