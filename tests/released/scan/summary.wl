summary[diagram_] := {getK[diagram], getN[diagram], stratificationNumbers[diagram]}
