:- encoding(utf8).

% A rule file loads this file in its header, and so becomes a model: see library.pl, which then
% answers the header of any later one, so that all models share the first one's engine.

:- use_module(library, []).

:- prolog_load_context(source, Self),
   forall(source_file_property(Self, load_context(Module, File:_, _)),
          ebmt_library:take_over(Module, File)).
