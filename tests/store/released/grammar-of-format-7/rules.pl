:- encoding(utf8).
% Translation templates, en on the left and it on the right, most useful first.
% Edit, add or delete clauses: the next translation follows them. A clause that you write or
% change outranks the learned ones, and one that you delete stays out.
% After "%:" stand the id and, for each direction, confidence,lexical weight[,status][,off].
% provenance.txt has each clause's count, methods, examples and word links, under its id.
% To try the rules: swipl rules.pl, and then  trans("some words", T).  or  trans(S, [a, list]).

:- ensure_loaded(engine/standalone).

% ==== Your own: clauses and comments that you wrote or changed ====

% ==== General rules: order and function words, over classes of words ====
trans([X1, the, X2], [Y1, W1, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun).  %: id=2484acfcf1dd forward=0.983,0.518 backward=1,0.996,neutral,off
trans([the, X1], [W1, Y1]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun).  %: id=ec755a2e1e92 forward=0.983,0.518 backward=1,0.996,neutral,off
trans([the, X1, X2], [W1, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, adjective), is_a(X2, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(Y1, Y2).  %: id=96638986c2a8 forward=0.977,0.518 backward=1,0.996,neutral,off
trans([X1, X2], [Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, adjective), is_a(X2, noun), is_a(Y2, noun), agrees(Y1, Y2).  %: id=034e099eed1f forward=0.977,1 backward=1,1,neutral,off
trans([X1, X2], [Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=390282155363 forward=1,1,neutral,off backward=0.977,1
trans([X1, the, X2], [Y1, la, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun_phrase).  %: id=035e0dba60d8 forward=1,0.737,neutral,off backward=0.957,0.001
trans([the, X1, X2], [la, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=0be8d953045f forward=1,0.737,neutral,off backward=0.957,0.001
trans([the, X1], [la, Y1]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_phrase).  %: id=ecf9ee21d8df forward=1,0.737,neutral,off backward=0.957,0.001
trans([the, X1, X2], [il, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=5e0be51614d4 forward=1,0.518,neutral,off backward=0.952,0.996
trans([X1], [la, Y1]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun).  %: id=fa76796cd7b1 forward=1,0.737,neutral,off backward=0.759,1
trans([wash, the, X1], [lava, W1, Y1]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun).  %: id=7079ab727f10 forward=0.95,0.516 backward=1,0.82,neutral,off
trans([sell, the, X1], [vendi, W1, Y1]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun).  %: id=5308a75933c6 forward=0.95,0.000997 backward=1,0.000835,neutral,off
trans([paint, the, X1], [dipingi, W1, Y1]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun).  %: id=62873c4448b6 forward=0.95,0.000996 backward=1,0.000802,neutral,off
trans([X1, X2], [Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(Y2, noun_phrase), is_a(Y1, adjective).  %: id=4c28473fd12f forward=1,1,neutral,off backward=0.512,1
trans([X1, X2], [Y1, W1, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun_phrase), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun).  %: id=17e6f89db02d forward=0.379,0.001 backward=1,1,neutral,off
trans([wash, the, X1, X2], [lava, W1, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, adjective), is_a(X2, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(Y1, Y2).  %: id=96a5275d40d7 forward=0.933,0.516 backward=1,0.82,neutral,off
trans([sell, the, X1, X2], [vendi, W1, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, adjective), is_a(X2, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(Y1, Y2).  %: id=a4cd2a43f7e9 forward=0.933,0.000997 backward=1,0.000835,neutral,off
trans([paint, the, X1, X2], [dipingi, W1, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, adjective), is_a(X2, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(Y1, Y2).  %: id=30ccf6c58d0e forward=0.933,0.000996 backward=1,0.000802,neutral,off
trans([X1, the, X2], [Y1, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun), is_a(Y2, noun_phrase).  %: id=fb985b2088a0 forward=1,1,neutral,off backward=0.22,0.001
trans([X1, the, black, X2], [Y1, W1, Y2, W2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(nera, Y2, W2).  %: id=a9ed388e7711 forward=0.9,0.305 backward=1,0.991,neutral,off
trans([the, black, X1], [W1, Y1, W2]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun), agrees(nera, Y1, W2).  %: id=b77e2c1c961f forward=0.9,0.305 backward=1,0.991,neutral,off
trans([X1, the, white, X2], [Y1, W1, Y2, W2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(bianco, Y2, W2).  %: id=c1ce49f88164 forward=0.9,0.305 backward=1,0.992,neutral,off
trans([the, white, X1], [W1, Y1, W2]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun), agrees(bianco, Y1, W2).  %: id=53562c86a0fc forward=0.9,0.305 backward=1,0.992,neutral,off
trans([paint, the, X1, X2], [dipingi, la, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=0ec7110e8934 forward=1,0.734,neutral,off backward=0.9,0.000802
trans([paint, the, X1], [dipingi, la, Y1]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_phrase).  %: id=648d77f74a34 forward=1,0.734,neutral,off backward=0.9,0.000802
trans([X1, the, red, X2], [Y1, W1, Y2, W2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(rossa, Y2, W2).  %: id=2bb1e5f677c1 forward=0.889,0.339 backward=1,0.992,neutral,off
trans([the, red, X1], [W1, Y1, W2]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun), agrees(rossa, Y1, W2).  %: id=937c1d702c18 forward=0.889,0.339 backward=1,0.992,neutral,off
trans([X1, the, yellow, X2], [Y1, W1, Y2, W2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(gialla, Y2, W2).  %: id=b8ff9aef8348 forward=0.889,0.339 backward=1,0.992,neutral,off
trans([the, yellow, X1], [W1, Y1, W2]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun), agrees(gialla, Y1, W2).  %: id=c2866bde5eac forward=0.889,0.339 backward=1,0.992,neutral,off
trans([X1, the, wet, X2], [Y1, W1, Y2, W2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, noun), is_a(Y1, noun), agrees(il, Y2, W1), is_a(Y2, noun), agrees(bagnato, Y2, W2).  %: id=f06ced58648b forward=0.889,0.339 backward=1,0.992,neutral,off
trans([the, wet, X1], [W1, Y1, W2]) :- trans(X1, Y1), is_a(X1, noun), agrees(il, Y1, W1), is_a(Y1, noun), agrees(bagnato, Y1, W2).  %: id=c5c0329b5d62 forward=0.889,0.339 backward=1,0.992,neutral,off
trans([sell, the, X1, X2], [vendi, il, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=0e729c91bc96 forward=1,0.516,neutral,off backward=0.889,0.832
trans([paint, the, X1, X2], [dipingi, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun_phrase), is_a(Y1, adjective).  %: id=6f37196cf00e forward=1,0.996,neutral,off backward=0.6,0.000802
trans([wash, the, X1, X2], [lava, il, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=2be006a302fd forward=1,0.516,neutral,off backward=0.875,0.82
trans([wash, the, X1, X2], [lava, la, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=b077a19fd63e forward=1,0.735,neutral,off backward=0.875,0.000823
trans([wash, the, X1], [lava, la, Y1]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_phrase).  %: id=66399baf73df forward=1,0.735,neutral,off backward=0.875,0.000823
trans([paint, X1], [dipingi, W1, Y1]) :- trans(X1, Y1), is_a(X1, noun_phrase), agrees(il, Y1, W1), is_a(Y1, noun).  %: id=f76d61618b22 forward=0.45,0.000996 backward=1,0.802,neutral,off
trans([sell, the, X1, X2], [vendi, la, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=e7d558357f06 forward=1,0.735,neutral,off backward=0.857,0.000835
trans([sell, the, X1], [vendi, la, Y1]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_phrase).  %: id=2a9df0896a98 forward=1,0.735,neutral,off backward=0.857,0.000835
trans([X1, the, X2, door], [Y1, la, porta, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun), agrees(Y2, Y1).  %: id=14cf9f204878 forward=0.833,0.733 backward=1,0.000997,neutral,off
trans([the, X1, door], [la, porta, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=10b2eae332ef forward=0.833,0.733 backward=1,0.000997,neutral,off
trans([X1, door], [porta, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=00b422982297 forward=0.833,0.995 backward=1,0.997,neutral,off
trans([X1, the, X2, boat], [Y1, la, barca, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun), agrees(Y2, Y1).  %: id=a1ed7ae5c52d forward=0.833,0.734 backward=1,0.000997,neutral,off
trans([the, X1, boat], [la, barca, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=9f63bee74a7a forward=0.833,0.734 backward=1,0.000997,neutral,off
trans([X1, boat], [barca, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=67bc8dd80168 forward=0.833,0.996 backward=1,0.997,neutral,off
trans([X1, the, red, X2], [Y1, Y2, rossa]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun_phrase).  %: id=53ac32dd8648 forward=1,0.655,neutral,off backward=0.833,0.000996
trans([X1, the, red, X2], [Y1, la, Y2, rossa]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun).  %: id=e066a744cb84 forward=1,0.483,neutral,off backward=0.833,0.000996
trans([red, X1], [Y1, rossa]) :- trans(X1, Y1), is_a(Y1, noun_phrase).  %: id=6bf9f9948ab0 forward=1,0.655,neutral,off backward=0.833,0.996
trans([the, red, X1], [la, Y1, rossa]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun).  %: id=209938e0e70e forward=1,0.483,neutral,off backward=0.833,0.000996
trans([red, X1], [Y1, rossa]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_group).  %: id=5429ec6c110b forward=1,0.655,neutral,off backward=0.833,0.996
trans([X1, the, X2, door], [Y1, la, porta, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(Y1, noun_group), is_a(Y2, adjective).  %: id=1ca3a6be88a9 forward=1,0.733,neutral,off backward=0.833,0.000997
trans([the, X1, door], [la, porta, Y1]) :- trans(X1, Y1), is_a(Y1, adjective).  %: id=eb4471f13080 forward=1,0.733,neutral,off backward=0.833,0.000997
trans([X1, the, X2, boat], [Y1, la, barca, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(Y1, noun_group), is_a(Y2, adjective).  %: id=c4b73620e464 forward=1,0.734,neutral,off backward=0.833,0.000997
trans([the, X1, boat], [la, barca, Y1]) :- trans(X1, Y1), is_a(Y1, adjective).  %: id=6435e5839bdd forward=1,0.734,neutral,off backward=0.833,0.000997
trans([X1, the, black, X2], [Y1, Y2, nera]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun_phrase).  %: id=a1467a9cf032 forward=1,0.588,neutral,off backward=0.833,0.000995
trans([X1, the, black, X2], [Y1, la, Y2, nera]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun).  %: id=80dbc654d5ce forward=1,0.433,neutral,off backward=0.833,0.000995
trans([black, X1], [Y1, nera]) :- trans(X1, Y1), is_a(Y1, noun_phrase).  %: id=e9b4d09bfa88 forward=1,0.588,neutral,off backward=0.833,0.995
trans([the, black, X1], [la, Y1, nera]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun).  %: id=e0ccd2310eeb forward=1,0.433,neutral,off backward=0.833,0.000995
trans([black, X1], [Y1, nera]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_group).  %: id=5abac8dbfc14 forward=1,0.588,neutral,off backward=0.833,0.995
trans([paint, the, X1, X2], [dipingi, il, Y2, Y1]) :- trans(X1, Y1), trans(X2, Y2), is_a(X2, noun), is_a(Y2, noun), is_a(Y1, adjective).  %: id=e6396a9a5566 forward=1,0.516,neutral,off backward=0.833,0.799
trans([X1, the, yellow, X2], [Y1, Y2, gialla]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun_phrase).  %: id=4f6b0862ac2c forward=1,0.655,neutral,off backward=0.833,0.000996
trans([X1, the, yellow, X2], [Y1, la, Y2, gialla]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun).  %: id=37bb9db5c24e forward=1,0.483,neutral,off backward=0.833,0.000996
trans([yellow, X1], [Y1, gialla]) :- trans(X1, Y1), is_a(Y1, noun_phrase).  %: id=2fae25ce33d3 forward=1,0.655,neutral,off backward=0.833,0.996
trans([the, yellow, X1], [la, Y1, gialla]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun).  %: id=6ee09bb973f6 forward=1,0.483,neutral,off backward=0.833,0.000996
trans([yellow, X1], [Y1, gialla]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_group).  %: id=bc472d735b02 forward=1,0.655,neutral,off backward=0.833,0.996
trans([X1, the, white, X2], [Y1, il, Y2, bianco]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun), is_a(X2, noun), is_a(Y1, noun_group), is_a(Y2, noun).  %: id=45ccc295d5b6 forward=1,0.305,neutral,off backward=0.833,0.992
trans([the, white, X1], [il, Y1, bianco]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun).  %: id=d1251ae676ba forward=1,0.305,neutral,off backward=0.833,0.992
trans([white, X1], [Y1, bianco]) :- trans(X1, Y1), is_a(X1, noun), is_a(Y1, noun_group).  %: id=d9ced5d4f4a5 forward=1,0.588,neutral,off backward=0.833,0.996
trans([X1, the, X2, wall], [Y1, il, muro, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun).  %: id=05c910adbd1d forward=0.8,0.515 backward=1,0.992,neutral,off
trans([the, X1, wall], [il, muro, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=4f6929086fdb forward=0.8,0.515 backward=1,0.992,neutral,off
trans([X1, wall], [muro, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=88f044778d09 forward=0.8,0.994 backward=1,0.996,neutral,off
trans([X1, the, X2, tower], [Y1, la, torre, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun), agrees(Y2, Y1).  %: id=b9018c4ae646 forward=0.8,0.734 backward=1,0.000997,neutral,off
trans([the, X1, tower], [la, torre, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=b95c9dd3c4fd forward=0.8,0.734 backward=1,0.000997,neutral,off
trans([X1, tower], [torre, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=24d9b56cc42f forward=0.8,0.996 backward=1,0.997,neutral,off
trans([X1, the, X2, flower], [Y1, il, fiore, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun).  %: id=f4a3e23b2ac6 forward=0.8,0.516 backward=1,0.993,neutral,off
trans([the, X1, flower], [il, fiore, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=d7eed69f8757 forward=0.8,0.516 backward=1,0.993,neutral,off
trans([X1, flower], [fiore, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=a78eab04fcb5 forward=0.8,0.996 backward=1,0.997,neutral,off
trans([X1, the, X2, key], [Y1, la, chiave, Y2]) :- trans(X1, Y1), trans(X2, Y2), is_a(X1, noun_group), is_a(X2, adjective), is_a(Y1, noun), agrees(Y2, Y1).  %: id=a4737ac69116 forward=0.8,0.733 backward=1,0.000996,neutral,off
trans([the, X1, key], [la, chiave, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=5c85fe9b3a63 forward=0.8,0.733 backward=1,0.000996,neutral,off
trans([X1, key], [chiave, Y1]) :- trans(X1, Y1), is_a(X1, adjective).  %: id=843b0ab351ac forward=0.8,0.995 backward=1,0.996,neutral,off

% ==== Joints: case, agreement and spelling, between neighbouring words ====
joint(en, [W1, W2], [W2]) :- is_a(W1, article), is_a(W2, article).  %: id=be0f7dbecfb4
joint(it, [W1, W2], [New, W2]) :- is_a(W1, article), is_a(W2, noun), agrees(W1, W2, New).  %: id=aaa187ff9a17
joint(it, [W1, W2], [W1, New]) :- is_a(W1, noun), is_a(W2, adjective), agrees(W2, W1, New).  %: id=ebe36c750871
joint(it, [W1, W2], [W2]) :- is_a(W1, article), is_a(W2, article).  %: id=d0cca9287b57

% ==== Sentence frames: whole segments with open slots ====
trans([sell, the, X1], [vendi, il, Y1]) :- trans(X1, Y1).  %: id=684b23b4ffe6 forward=0.564,0.516,general backward=0.957,0.832,general
trans([paint, the, X1], [dipingi, la, Y1]) :- trans(X1, Y1).  %: id=575297acd66a forward=0.564,0.734 backward=0.957,0.000802
trans([wash, the, X1], [lava, il, Y1]) :- trans(X1, Y1).  %: id=594c2761cbc6 forward=0.513,0.516,general backward=0.952,0.82,general
trans([wash, the, X1], [lava, la, Y1]) :- trans(X1, Y1).  %: id=b1ad8b516c19 forward=0.462,0.735 backward=0.947,0.000823
trans([paint, the, X1], [dipingi, il, Y1]) :- trans(X1, Y1).  %: id=e4a78dbf0c29 forward=0.41,0.516,general backward=0.941,0.799,general
trans([sell, the, X1], [vendi, la, Y1]) :- trans(X1, Y1).  %: id=185d2886cf85 forward=0.41,0.735 backward=0.941,0.000835
trans([X1, the, X2, boat], [Y1, la, barca, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=cb5e90bf1d38 forward=0.909,0.734 backward=0.909,0.000997
trans([X1, the, X2, door], [Y1, la, porta, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=96bf65af3678 forward=0.909,0.733 backward=0.909,0.000997
trans([X1, the, yellow, X2], [Y1, la, Y2, gialla]) :- trans(X1, Y1), trans(X2, Y2).  %: id=8c1340413499 forward=0.588,0.483 backward=0.909,0.000996
trans([X1, the, red, X2], [Y1, la, Y2, rossa]) :- trans(X1, Y1), trans(X2, Y2).  %: id=e8f00fbfbc62 forward=0.588,0.483 backward=0.909,0.000996
trans([X1, the, wet, X2], [Y1, il, Y2, bagnato]) :- trans(X1, Y1), trans(X2, Y2).  %: id=7e2b6d67e8d7 forward=0.588,0.339,general backward=0.909,0.992,general
trans([X1, the, white, X2], [Y1, il, Y2, bianco]) :- trans(X1, Y1), trans(X2, Y2).  %: id=876592b945ac forward=0.526,0.305,general backward=0.909,0.992,general
trans([X1, the, black, X2], [Y1, la, Y2, nera]) :- trans(X1, Y1), trans(X2, Y2).  %: id=c253e699d862 forward=0.526,0.433 backward=0.909,0.000995
trans([X1, the, X2, roof], [Y1, il, tetto, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=bf1958af850b forward=0.889,0.516,general backward=0.889,0.993,general
trans([X1, the, X2, tower], [Y1, la, torre, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=1e77a676b50c forward=0.889,0.734 backward=0.889,0.000997
trans([X1, the, X2, key], [Y1, la, chiave, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=54d66f040190 forward=0.889,0.733 backward=0.889,0.000996
trans([X1, the, X2, box], [Y1, la, scatola, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=d01ef477b7ff forward=0.889,0.733 backward=0.889,0.000996
trans([X1, the, X2, 'table'], [Y1, il, tavolo, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=d882d49a7383 forward=0.889,0.515,general backward=0.889,0.992,general
trans([X1, the, X2, wall], [Y1, il, muro, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=cce4d39f2af6 forward=0.889,0.515,general backward=0.889,0.992,general
trans([X1, the, X2, book], [Y1, il, libro, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=4c5d4d32ddff forward=0.889,0.516,general backward=0.889,0.993,general
trans([X1, the, X2, flower], [Y1, il, fiore, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=0dcea0380e04 forward=0.889,0.516,general backward=0.889,0.993,general
trans([X1, the, black, X2], [Y1, il, Y2, nero]) :- trans(X1, Y1), trans(X2, Y2).  %: id=6c845e7ec46f forward=0.421,0.211,general backward=0.889,0.988,general
trans([X1, the, white, X2], [Y1, la, Y2, bianca]) :- trans(X1, Y1), trans(X2, Y2).  %: id=9956cd232837 forward=0.421,0.301 backward=0.889,0.000994
trans([sell, the, wet, X1], [vendi, il, Y1, bagnato]) :- trans(X1, Y1).  %: id=1c95e4c388cb forward=0.857,0.338,general backward=0.857,0.828,general
trans([X1, the, book], [Y1, il, libro]) :- trans(X1, Y1).  %: id=bc131327c980 forward=0.857,0.516,general backward=0.857,0.993,general
trans([X1, the, tower], [Y1, la, torre]) :- trans(X1, Y1).  %: id=56cf8fceb6d3 forward=0.857,0.234,general backward=0.857,0.985,general
trans([wash, the, white, X1], [lava, il, Y1, bianco]) :- trans(X1, Y1).  %: id=c0f127149cdb forward=0.857,0.304,general backward=0.857,0.816,general
trans([paint, the, red, X1], [dipingi, la, Y1, rossa]) :- trans(X1, Y1).  %: id=2a3bc92baaaf forward=0.857,0.481 backward=0.857,0.000799,general
trans([X1, the, flower], [Y1, il, fiore]) :- trans(X1, Y1).  %: id=3b1cd1252282 forward=0.857,0.516,general backward=0.857,0.993,general
trans([X1, the, roof], [Y1, il, tetto]) :- trans(X1, Y1).  %: id=556c51ae4551 forward=0.857,0.516,general backward=0.857,0.993,general
trans([X1, the, boat], [Y1, la, barca]) :- trans(X1, Y1).  %: id=d57af3f7576f forward=0.857,0.234,general backward=0.857,0.985
trans([wash, the, white, X1], [lava, Y1, bianco]) :- trans(X1, Y1).  %: id=177ffb727e59 forward=0.857,0.316,general backward=0.857,0.127
trans([sell, the, wet, X1], [vendi, Y1, bagnato]) :- trans(X1, Y1).  %: id=226077b3748a forward=0.857,0.349,general backward=0.857,0.119
trans([paint, the, red, X1], [dipingi, Y1, rossa]) :- trans(X1, Y1).  %: id=65acf1e59f7a forward=0.857,0.357,general backward=0.857,0.141
trans([paint, the, white, X1], [dipingi, la, Y1, bianca]) :- trans(X1, Y1).  %: id=16ca2d5d4910 forward=0.667,0.3 backward=0.857,0.000797,general
trans([wash, the, black, X1], [lava, la, Y1, nera]) :- trans(X1, Y1).  %: id=29b44f89fac9 forward=0.667,0.432 backward=0.857,0.000819,general
trans([sell, the, yellow, X1], [vendi, la, Y1, gialla]) :- trans(X1, Y1).  %: id=144d2cbd31bf forward=0.667,0.481 backward=0.857,0.000832,general
trans([wash, the, black, X1], [lava, Y1, nera]) :- trans(X1, Y1).  %: id=48c2b0187997 forward=0.667,0.316,general backward=0.857,0.127
trans([sell, the, yellow, X1], [vendi, Y1, gialla]) :- trans(X1, Y1).  %: id=11bf87cf6a4d forward=0.667,0.349,general backward=0.857,0.119
trans([paint, the, white, X1], [dipingi, Y1, bianca]) :- trans(X1, Y1).  %: id=00a41546ce01 forward=0.667,0.223,general backward=0.857,0.141
trans([paint, X1, boat], [dipingi, Y1, barca]) :- trans(X1, Y1).  %: id=6c314ce77acd forward=0.667,0.992 backward=0.667,0.8
trans([sell, X1, roof], [vendi, Y1, tetto]) :- trans(X1, Y1).  %: id=57573a02971c forward=0.667,0.993 backward=0.667,0.832
trans([paint, X1, roof], [dipingi, Y1, tetto]) :- trans(X1, Y1).  %: id=65275111a8d5 forward=0.667,0.992 backward=0.667,0.8
trans([wash, X1, book], [lava, Y1, libro]) :- trans(X1, Y1).  %: id=23183ff112e4 forward=0.667,0.993 backward=0.667,0.821
trans([sell, X1, tower], [vendi, Y1, torre]) :- trans(X1, Y1).  %: id=ab6c72e0de54 forward=0.667,0.993 backward=0.667,0.832
trans([wash, X1, boat], [lava, Y1, barca]) :- trans(X1, Y1).  %: id=0865b6a174ad forward=0.667,0.993 backward=0.667,0.821
trans([wash, X1, flower], [lava, Y1, fiore]) :- trans(X1, Y1).  %: id=7aafef2039e5 forward=0.667,0.993 backward=0.667,0.821
trans([paint, the, X1, roof], [dipingi, il, tetto, Y1]) :- trans(X1, Y1).  %: id=f96af2efae9d forward=0.8,0.514,general backward=0.8,0.796,general
trans([sell, the, X1, 'table'], [vendi, il, tavolo, Y1]) :- trans(X1, Y1).  %: id=e59af39a3b90 forward=0.8,0.513,general backward=0.8,0.828,general
trans([wash, the, red, X1], [lava, il, Y1, rosso]) :- trans(X1, Y1).  %: id=d98d8aa55d5b forward=0.8,0.176,general backward=0.8,0.813,general
trans([wash, the, X1, boat], [lava, la, barca, Y1]) :- trans(X1, Y1).  %: id=06962757b544 forward=0.8,0.732 backward=0.8,0.000821,general
trans([sell, the, X1, roof], [vendi, il, tetto, Y1]) :- trans(X1, Y1).  %: id=54a437bc82f1 forward=0.8,0.514,general backward=0.8,0.829,general
trans([paint, the, X1, boat], [dipingi, la, barca, Y1]) :- trans(X1, Y1).  %: id=80e05c736274 forward=0.8,0.731 backward=0.8,0.0008,general
trans([paint, the, X1, door], [dipingi, la, porta, Y1]) :- trans(X1, Y1).  %: id=df5631e479db forward=0.8,0.73 backward=0.8,0.0008,general
trans([sell, the, X1, wall], [vendi, il, muro, Y1]) :- trans(X1, Y1).  %: id=7c125d35cf40 forward=0.8,0.513,general backward=0.8,0.828,general
trans([wash, the, X1, book], [lava, il, libro, Y1]) :- trans(X1, Y1).  %: id=6a1131470a05 forward=0.8,0.514,general backward=0.8,0.817,general
trans([wash, the, X1, flower], [lava, il, fiore, Y1]) :- trans(X1, Y1).  %: id=41259e7b88ad forward=0.8,0.514,general backward=0.8,0.817,general
trans([paint, the, X1, key], [dipingi, la, chiave, Y1]) :- trans(X1, Y1).  %: id=daa04c8edaef forward=0.8,0.73 backward=0.8,0.000799,general
trans([paint, the, X1, box], [dipingi, la, scatola, Y1]) :- trans(X1, Y1).  %: id=be8be1d0a7a3 forward=0.8,0.73 backward=0.8,0.000799,general
trans([sell, the, black, X1], [vendi, il, Y1, nero]) :- trans(X1, Y1).  %: id=851aa4bb8308 forward=0.8,0.211,general backward=0.8,0.825,general
trans([sell, the, X1, tower], [vendi, la, torre, Y1]) :- trans(X1, Y1).  %: id=54e5328a561b forward=0.8,0.732 backward=0.8,0.000832,general
trans([wash, the, yellow, X1], [lava, la, Y1, gialla]) :- trans(X1, Y1).  %: id=5a978af9dd6d forward=0.8,0.481 backward=0.8,0.00082,general
trans([paint, the, yellow, X1], [dipingi, il, Y1, giallo]) :- trans(X1, Y1).  %: id=920a22379cbe forward=0.8,0.176,general backward=0.8,0.793,general
trans([wash, the, X1, door], [lava, la, porta, Y1]) :- trans(X1, Y1).  %: id=f30ad3f5ddf2 forward=0.8,0.731 backward=0.8,0.000821,general
trans([wash, the, X1, wall], [lava, il, muro, Y1]) :- trans(X1, Y1).  %: id=1eae2773337c forward=0.8,0.513,general backward=0.8,0.816,general
trans([wash, the, red, X1], [lava, Y1, rosso]) :- trans(X1, Y1).  %: id=5f91a5f92a29 forward=0.8,0.183,general backward=0.8,0.127
trans([X1, the, X2], [Y1, il, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=d5ddd0e71bd7 forward=0.817,0.518,general backward=0.983,0.996,general
trans([wash, the, X1], [lava, Y1]) :- trans(X1, Y1).  %: id=b8bd1e20d941 forward=0.974,0.537 backward=0.974,0.128
trans([sell, the, X1], [vendi, Y1]) :- trans(X1, Y1).  %: id=fe1a58877ff4 forward=0.974,0.533 backward=0.974,0.119
trans([paint, the, X1], [dipingi, Y1]) :- trans(X1, Y1).  %: id=2ec0acca3912 forward=0.974,0.545 backward=0.974,0.142
trans([sell, X1], [vendi, Y1]) :- trans(X1, Y1).  %: id=cf3593700133 forward=0.963,0.997 backward=0.963,0.835
trans([wash, X1], [lava, Y1]) :- trans(X1, Y1).  %: id=c4a7aed80b28 forward=0.96,0.997 backward=0.96,0.823
trans([paint, X1], [dipingi, Y1]) :- trans(X1, Y1).  %: id=6f080cf84131 forward=0.952,0.996 backward=0.952,0.802
trans([X1, the, X2], [Y1, la, Y2]) :- trans(X1, Y1), trans(X2, Y2).  %: id=59641e567d4e forward=0.169,0.235,general backward=0.923,0.988
trans([X1, boat], [Y1, la, barca]) :- trans(X1, Y1).  %: id=6a18e198eb0a forward=0.593,0.000996 backward=0.941,0.498
trans([X1, 'table'], [tavolo, Y1]) :- trans(X1, Y1).  %: id=463875086db3 forward=0.889,0.994 backward=0.889,0.996
trans([X1, wall], [muro, Y1]) :- trans(X1, Y1).  %: id=ef4f6b2cc7e4 forward=0.889,0.994 backward=0.889,0.996
trans([X1, book], [libro, Y1]) :- trans(X1, Y1).  %: id=cb50878a0b89 forward=0.533,0.996 backward=0.889,0.997
trans([X1, flower], [fiore, Y1]) :- trans(X1, Y1).  %: id=8b21d104183b forward=0.533,0.996 backward=0.889,0.997
trans([X1, roof], [tetto, Y1]) :- trans(X1, Y1).  %: id=42bdb181f196 forward=0.533,0.996 backward=0.889,0.997
trans([wash, the, black, X1], [lava, Y1]) :- trans(X1, Y1).  %: id=ca688ef9d8e3 forward=0.889,0.358 backward=0.205,0.000128
trans([sell, the, yellow, X1], [vendi, Y1]) :- trans(X1, Y1).  %: id=acbb09d6056b forward=0.889,0.355 backward=0.205,0.000119
trans([paint, the, white, X1], [dipingi, Y1]) :- trans(X1, Y1).  %: id=fb4373c54d99 forward=0.889,0.364 backward=0.205,0.000142

% ==== Phrases: parts of segments, with or without slots ====
trans([the, X1], [il, Y1]) :- trans(X1, Y1).  %: id=6c5bab4eb1c9 forward=0.817,0.518 backward=0.983,0.996
trans([X1, the], [Y1, il]) :- trans(X1, Y1).  %: id=eca5026ba606 forward=0.817,0.518 backward=0.983,0.996
trans([the, X1], [la, Y1]) :- trans(X1, Y1).  %: id=bdbdde5be501 forward=0.169,0.235 backward=0.923,0.988
trans([wet, X1], [Y1, bagnato]) :- trans(X1, Y1).  %: id=17dd591d4d2a forward=0.435,0.655 backward=0.909,0.996
trans([white, X1], [Y1, bianco]) :- trans(X1, Y1).  %: id=d807fb1b399b forward=0.37,0.588 backward=0.909,0.996

% ==== Terms: single words, and entries of your dictionary ====
trans([the], [il]).  %: id=9940ad026fb8 forward=0.817,0.518 backward=0.983,0.996
trans([the], [la]).  %: id=f67ba34074e0 forward=0.169,0.235 backward=0.923,0.988
trans([sell], [vendi]).  %: id=3c4fdb6c8e0c forward=0.745,0.997 backward=0.745,0.835
trans([wash], [lava]).  %: id=9b0acf6d638c forward=0.717,0.997 backward=0.717,0.823
trans([paint], [dipingi]).  %: id=3fb9d6b0a115 forward=0.667,0.996 backward=0.667,0.802
trans([flower], [fiore]).  %: id=2ae9af5eb1f4 forward=0.933,0.996 backward=0.933,0.997
trans([roof], [tetto]).  %: id=b34859007656 forward=0.933,0.996 backward=0.933,0.997
trans([book], [libro]).  %: id=9c1f019a7618 forward=0.933,0.996 backward=0.933,0.997
trans([flower], [il, fiore]).  %: id=f7e6e6073e51 forward=0.933,0.000996 backward=0.933,0.498
trans([roof], [il, tetto]).  %: id=6605d04c4f75 forward=0.933,0.000996 backward=0.933,0.498
trans([book], [il, libro]).  %: id=9442eae309b1 forward=0.933,0.000996 backward=0.933,0.498
trans([boat], [barca]).  %: id=c3899f9a2ed3 forward=0.593,0.996 backward=0.941,0.997
trans([tower], [torre]).  %: id=b0ab0afe2014 forward=0.609,0.996 backward=0.933,0.997
trans([wet], [bagnato]).  %: id=57330b867faa forward=0.588,0.655 backward=0.909,0.996
trans([white], [bianco]).  %: id=4d04c87c2e08 forward=0.526,0.588 backward=0.909,0.996
trans(['table'], [tavolo]).  %: id=959cfd49aba8 forward=0.889,0.994 backward=0.889,0.996
trans([wall], [muro]).  %: id=bc7939ce3bf7 forward=0.889,0.994 backward=0.889,0.996
trans([wall], [il, muro]).  %: id=e22ef98d6ae8 forward=0.889,0.000994 backward=0.889,0.498
trans(['table'], [il, tavolo]).  %: id=157d1801b084 forward=0.889,0.000994 backward=0.889,0.498
trans([the, red], [rossa]).  %: id=20c456d03e0b forward=0.909,0.655 backward=0.476,0.000996
trans([the, yellow], [gialla]).  %: id=f5db184fd1ef forward=0.909,0.655 backward=0.476,0.000996
trans([door], [porta]).  %: id=a4028cbaaa8d forward=0.476,0.995 backward=0.909,0.997
trans([door], [la, porta]).  %: id=82b395c80ad3 forward=0.476,0.733 backward=0.909,0.997
trans([the, black], [nera]).  %: id=0b8c92e0f730 forward=0.909,0.588 backward=0.476,0.000995
trans([box], [la, scatola]).  %: id=ad09e4c68a55 forward=0.471,0.733 backward=0.889,0.996
trans([key], [la, chiave]).  %: id=a7b5bdf19d54 forward=0.471,0.733 backward=0.889,0.996
trans([box], [scatola]).  %: id=b856722407e8 forward=0.471,0.995 backward=0.889,0.996
trans([the, white], [bianca]).  %: id=8c4a4a28370b forward=0.889,0.409 backward=0.471,0.000994
trans([key], [chiave]).  %: id=d858343e3127 forward=0.471,0.995 backward=0.889,0.996
trans([yellow], [gialla]).  %: id=a2ec8c85cfaf forward=0.588,0.655 backward=0.476,0.996
trans([red], [rossa]).  %: id=693f07e0b6b1 forward=0.588,0.655 backward=0.476,0.996
trans([black], [nero]).  %: id=e702681998d1 forward=0.421,0.408 backward=0.889,0.992
trans([black], [nera]).  %: id=b7cb0c069fa9 forward=0.526,0.588 backward=0.476,0.995
trans([the], [bianco]).  %: id=4261009a196d forward=0.087,0.001 backward=0.909,0.001
trans([the], [bagnato]).  %: id=f5d6aea1a79e forward=0.087,0.001 backward=0.909,0.001
trans([sell, the, yellow], [vendi]).  %: id=478c5b13d646 forward=0.889,0.355 backward=0.157,0.000119
trans([wash, the, black], [lava]).  %: id=c3be9f57c4ef forward=0.889,0.358 backward=0.151,0.000128
trans([paint, the, white], [dipingi]).  %: id=b88ee617050b forward=0.889,0.364 backward=0.14,0.000142
trans([the, wet], [bagnata]).  %: id=537473f8a52a forward=0.857,0.341 backward=0.462,0.000993
trans([the], [nero]).  %: id=49219001b581 forward=0.0696,0.001 backward=0.889,0.001
trans([red], [la]).  %: id=ef3e352f8609 forward=0.588,0.001 backward=0.175,0.001
trans([yellow], [la]).  %: id=2dd08ff8b61b forward=0.588,0.001 backward=0.175,0.001
trans([wet], [il]).  %: id=adca40c32c71 forward=0.588,0.001 backward=0.169,0.001
trans([red], [rosso]).  %: id=b4d8abc65384 forward=0.353,0.341 backward=0.857,0.992
trans([yellow], [giallo]).  %: id=f3a01db9a4c5 forward=0.353,0.341 backward=0.857,0.993
trans([white], [bianca]).  %: id=853f0101b063 forward=0.421,0.409 backward=0.471,0.994
trans([black], [la]).  %: id=1c84a020b52b forward=0.526,0.001 backward=0.175,0.001
trans([white], [il]).  %: id=0abd2bca36f0 forward=0.526,0.001 backward=0.169,0.001
trans([sell, the, red], [vendi]).  %: id=ea9ab8dc7695 forward=0.857,0.355 backward=0.118,0.000119
trans([wash, the, wet], [lava]).  %: id=2377a88ebcdf forward=0.857,0.358 backward=0.113,0.000128
trans([paint, the, black], [dipingi]).  %: id=22ce8a1cd09a forward=0.857,0.364 backward=0.105,0.000142
trans([the], [rossa]).  %: id=634193a8a49f forward=0.087,0.001 backward=0.476,0.001
trans([the], [nera]).  %: id=e09daefb92ea forward=0.087,0.001 backward=0.476,0.001
trans([the], [gialla]).  %: id=2ffd548ab406 forward=0.087,0.001 backward=0.476,0.001
trans([the], [rosso]).  %: id=9699b84c7fa3 forward=0.0522,0.001 backward=0.857,0.001
trans([the], [giallo]).  %: id=bc9fc641118a forward=0.0522,0.001 backward=0.857,0.001
trans([wet], [bagnata]).  %: id=0a7169e49f9b forward=0.353,0.341 backward=0.462,0.993
trans([white], [la]).  %: id=bf7e00c3cbfb forward=0.421,0.001 backward=0.14,0.001
trans([black], [il]).  %: id=73351efb284b forward=0.421,0.001 backward=0.136,0.001
trans([the], [bianca]).  %: id=decc13871299 forward=0.0696,0.001 backward=0.471,0.001

% ==== Examples: stored segments ====
trans([sell, the, black, 'table'], [vendi, il, tavolo, nero]).  %: id=dedc1a37177b forward=0.667,0.209,general backward=0.667,0.822,general
trans([paint, the, black, roof], [dipingi, il, tetto, nero]).  %: id=3881be6a1481 forward=0.667,0.21,general backward=0.667,0.79,general
trans([paint, the, wet, key], [dipingi, la, chiave, bagnata]).  %: id=1cb049a70133 forward=0.667,0.249 backward=0.667,0.000793,general
trans([sell, the, wet, 'table'], [vendi, il, tavolo, bagnato]).  %: id=7bb236ed2941 forward=0.667,0.336,general backward=0.667,0.825,general
trans([paint, the, wet, roof], [dipingi, il, tetto, bagnato]).  %: id=76bdb6c17976 forward=0.667,0.337,general backward=0.667,0.793,general
trans([wash, the, red, flower], [lava, il, fiore, rosso]).  %: id=60cf2b654240 forward=0.667,0.175,general backward=0.667,0.811,general
trans([wash, the, wet, door], [lava, la, porta, bagnata]).  %: id=53e835335336 forward=0.667,0.249 backward=0.667,0.000815,general
trans([paint, the, white, door], [dipingi, la, porta, bianca]).  %: id=4dc5a64f9b5a forward=0.667,0.299 backward=0.667,0.000795,general
trans([paint, the, white, boat], [dipingi, la, barca, bianca]).  %: id=d9af3bf3d6d1 forward=0.667,0.299 backward=0.667,0.000795,general
trans([wash, the, red, wall], [lava, il, muro, rosso]).  %: id=21c0e17ec8fb forward=0.667,0.175,general backward=0.667,0.81,general
trans([sell, the, red, key], [vendi, la, chiave, rossa]).  %: id=d6ded88c329b forward=0.667,0.479 backward=0.667,0.000828,general
trans([paint, the, black, key], [dipingi, la, chiave, nera]).  %: id=2c5181907701 forward=0.667,0.429 backward=0.667,0.000795,general
trans([sell, the, book], [vendi, il, libro]).  %: id=1f12f37ba7bb forward=0.667,0.514,general backward=0.667,0.829,general
trans([sell, the, red, tower], [vendi, la, torre, rossa]).  %: id=a7f3f4026dd3 forward=0.667,0.479 backward=0.667,0.000829,general
trans([sell, the, yellow, box], [vendi, la, scatola, gialla]).  %: id=f7b0e9f19cca forward=0.667,0.479 backward=0.667,0.000828,general
trans([sell, the, roof], [vendi, il, tetto]).  %: id=aa8cf3a1ac07 forward=0.667,0.514,general backward=0.667,0.829,general
trans([sell, the, yellow, boat], [vendi, la, barca, gialla]).  %: id=b9eec4e4e19a forward=0.667,0.479 backward=0.667,0.000829,general
trans([wash, the, boat], [lava, la, barca]).  %: id=d9a003f85153 forward=0.667,0.233,general backward=0.667,0.811
trans([paint, the, book], [dipingi, il, libro]).  %: id=11032c1e3d82 forward=0.667,0.514,general backward=0.667,0.796,general
trans([paint, the, red, boat], [dipingi, la, barca, rossa]).  %: id=f325f1b6afc7 forward=0.667,0.479 backward=0.667,0.000796,general
trans([sell, the, yellow, book], [vendi, il, libro, giallo]).  %: id=573af27a9fbc forward=0.667,0.175,general backward=0.667,0.823,general
trans([paint, the, flower], [dipingi, il, fiore]).  %: id=c6294c714756 forward=0.667,0.514,general backward=0.667,0.796,general
trans([wash, the, tower], [lava, la, torre]).  %: id=7ee2387d8162 forward=0.667,0.233,general backward=0.667,0.811,general
trans([paint, the, black, tower], [dipingi, la, torre, nera]).  %: id=c7bc49143ef1 forward=0.667,0.43 backward=0.667,0.000796,general
trans([paint, the, white, book], [dipingi, il, libro, bianco]).  %: id=c1f7ecb762e8 forward=0.667,0.302,general backward=0.667,0.793,general
trans([sell, the, red, roof], [vendi, il, tetto, rosso]).  %: id=60f101022222 forward=0.667,0.175,general backward=0.667,0.823,general
trans([wash, the, black, boat], [lava, la, barca, nera]).  %: id=57050860d1bf forward=0.667,0.43 backward=0.667,0.000816,general
trans([wash, the, white, wall], [lava, il, muro, bianco]).  %: id=db4adb56856c forward=0.667,0.302,general backward=0.667,0.813,general
trans([paint, the, yellow, 'table'], [dipingi, il, tavolo, giallo]).  %: id=55dfdc7a0ec4 forward=0.667,0.175,general backward=0.667,0.79,general
trans([sell, the, boat], [vendi, la, barca]).  %: id=6070cf716265 forward=0.667,0.233,general backward=0.667,0.823
trans([wash, the, book], [lava, il, libro]).  %: id=d011e8e5d314 forward=0.667,0.514,general backward=0.667,0.817,general
trans([wash, the, white, flower], [lava, il, fiore, bianco]).  %: id=8ab36676877d forward=0.667,0.302,general backward=0.667,0.814,general
trans([paint, the, red, door], [dipingi, la, porta, rossa]).  %: id=0017cef939e6 forward=0.667,0.478 backward=0.667,0.000796,general
trans([wash, the, wet, boat], [lava, la, barca, bagnata]).  %: id=9b867890c7fb forward=0.667,0.249 backward=0.667,0.000815,general
trans([sell, the, wet, flower], [vendi, il, fiore, bagnato]).  %: id=f62035bb765e forward=0.667,0.337,general backward=0.667,0.826,general
trans([sell, the, white, roof], [vendi, il, tetto, bianco]).  %: id=d329f6963ebc forward=0.667,0.302,general backward=0.667,0.826,general
trans([sell, the, yellow, door], [vendi, la, porta, gialla]).  %: id=05bc5ece389a forward=0.667,0.479 backward=0.667,0.000829,general
trans([paint, the, tower], [dipingi, la, torre]).  %: id=288cc6cc5e86 forward=0.667,0.233,general backward=0.667,0.79,general
trans([paint, the, boat], [dipingi, la, barca]).  %: id=808e53b37ea9 forward=0.667,0.233,general backward=0.667,0.79
trans([wash, the, black, box], [lava, la, scatola, nera]).  %: id=bf9f6a356a6d forward=0.667,0.43 backward=0.667,0.000816,general
trans([paint, the, red, box], [dipingi, la, scatola, rossa]).  %: id=742ce037d246 forward=0.667,0.478 backward=0.667,0.000796,general
trans([wash, the, flower], [lava, il, fiore]).  %: id=33d032f90002 forward=0.667,0.514,general backward=0.667,0.817,general
trans([paint, the, roof], [dipingi, il, tetto]).  %: id=c85fd7d92d12 forward=0.667,0.514,general backward=0.667,0.796,general
trans([paint, the, yellow, flower], [dipingi, il, fiore, giallo]).  %: id=ef9c2c835eda forward=0.667,0.175,general backward=0.667,0.791,general
trans([sell, the, flower], [vendi, il, fiore]).  %: id=4cbf36562621 forward=0.667,0.514,general backward=0.667,0.829,general
trans([wash, the, yellow, key], [lava, la, chiave, gialla]).  %: id=2bdc14b99d6e forward=0.667,0.479 backward=0.667,0.000816,general
trans([paint, the, white, box], [dipingi, la, scatola, bianca]).  %: id=ed5fdc706ae0 forward=0.667,0.299 backward=0.667,0.000794,general
trans([wash, the, yellow, tower], [lava, la, torre, gialla]).  %: id=2bee5295296b forward=0.667,0.479 backward=0.667,0.000817,general
trans([wash, the, roof], [lava, il, tetto]).  %: id=21c6b62a6396 forward=0.667,0.514,general backward=0.667,0.817,general
trans([wash, the, black, book], [lava, il, libro, nero]).  %: id=4c4678b59db8 forward=0.667,0.21,general backward=0.667,0.811,general
trans([wash, the, wet, book], [lava, il, libro, bagnato]).  %: id=d3655d89d147 forward=0.667,0.337,general backward=0.667,0.814,general
trans([sell, the, wet, wall], [vendi, il, muro, bagnato]).  %: id=c01764480ef2 forward=0.667,0.336,general backward=0.667,0.825,general
trans([sell, the, white, tower], [vendi, la, torre, bianca]).  %: id=c6ff9a5fdba3 forward=0.667,0.299 backward=0.667,0.000828,general
trans([wash, the, black, door], [lava, la, porta, nera]).  %: id=65a37a929add forward=0.667,0.43 backward=0.667,0.000816,general
trans([sell, the, black, wall], [vendi, il, muro, nero]).  %: id=a485bd362968 forward=0.667,0.209,general backward=0.667,0.822,general
trans([sell, the, tower], [vendi, la, torre]).  %: id=a58e5116b5e3 forward=0.667,0.233,general backward=0.667,0.823,general
trans([wash, the, white, 'table'], [lava, il, tavolo, bianco]).  %: id=71bc0cf42195 forward=0.667,0.302,general backward=0.667,0.813,general
trans([island], [isola]).
word(it, isola, [noun, as_la]).
joint(it, [la, W1], ['l\'', W1]) :- begins_with(W1, vowel).
