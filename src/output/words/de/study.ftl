## All studies

study-runs = { $count } { $count ->
    [one] Lauf
   *[other] Läufe
}
study-cases = { $count } { $count ->
    [one] Szenario
   *[other] Szenarien
}
study-points = { $count } { $count ->
    [one] Punkt
   *[other] Punkte
}
study-sizes = { $count } { $count ->
    [one] Bestandsgröße
   *[other] Bestandsgrößen
}
study-each = { $size } mit je { $count } Läufen
study-repeats = Ohne Zufallsschwankungen im Neugeschäft oder im Marktzins ist das Kohortenmodell
    deterministisch; ein Lauf steht daher für alle.
study-laid-over = In jedem Lauf wirken zusätzlich die Schocks des Stressszenarios { $case }.

## An ensemble

ensemble-who = { $all ->
    [yes] In allen { $runs } Läufen
   *[no] In { $reached } von { $runs } Läufen
}
ensemble-steady = { $who } bleibt das Kollektiv durchgehend im Beharrungszustand.
ensemble-converge-alike = { $who } konvergiert das Kollektiv: Es ist ab dem { $from } im Beharrungszustand.
ensemble-converge = { $who } konvergiert das Kollektiv: Es erreicht den Beharrungszustand zwischen dem
    { $first } und dem { $last }, in der Hälfte davon bis zum { $median }.
ensemble-ran-away = In { $ended } von { $runs } Läufen bricht das Neugeschäft als Reaktion auf die Wartezeit zusammen
    oder wächst über alle Grenzen; das beendet den Lauf, frühestens im { $at }.
ensemble-none = Keiner der { $runs } Läufe endet im Beharrungszustand.
ensemble-of-first = Lauf 1: { $finding }
ensemble-long-run = Auf lange Sicht beträgt die Struktur des Bestandes im Mittel { $mean } gegenüber { $steady }
    im Beharrungszustand; das Verhältnis der mittleren Bestände ist { $of_means }.
ensemble-unsettled = Für belastbare Mittel ist der Projektionszeitraum zu kurz.
ensemble-cycle = Die Wartezeit zeigt { $damping } der relativen Schwankung des Neugeschäfts (mittlere
    Dämpfung). Am längsten ist sie { $lag } nach dessen Höchststand (Median des Nachlaufs).
ensemble-final-wait = Die Wartezeit am Ende beträgt im Mittel { $mean } Quartale{ $se ->
    [none] {""}
   *[some] {" "}(Standardfehler { $se })
}{ $exact ->
    [none] {""}
   *[some] {" "}gegenüber { $exact } im Beharrungszustand
}.
ensemble-risk = Die Wahrscheinlichkeit einer Grenzwertverletzung ({ $column } { $above ->
    [yes] über
   *[no] unter
} { $limit }) beträgt { $chance }{ $interval ->
    [none] {""}
   *[some] {" "}(95-%-Konfidenzintervall: { $interval })
}{ $first ->
    [none] {""}
   *[some] ; sie tritt frühestens im { $first } ein
}{ $stalled ->
    [yes] , durch die laufende Wartezeit bei stockender Zuteilung
   *[no] {""}
}.
ensemble-alike = Alle Läufe enden gleich: Dieses Szenario überlässt nichts dem Zufall.
ensemble-tables = Die Tabellen quarters, groups, cohorts, years und tariffs zeigen Lauf 1.

ensemble-runs = Läufe
ensemble-se = Standardfehler
ensemble-median = Median
ensemble-caption = Zeiten in Quartalen. Jede Kennzahl ist über die Läufe gebildet, in denen sie einen Wert hat.
ensemble-medians = angegeben sind ihre Mediane
ensemble-most-runs = 90 % der Läufe: { $range }
ensemble-all = Alle Läufe
ensemble-beside = Das letzte Quartal im Mittel der Läufe und der exakte Beharrungszustand:
ensemble-first = Lauf 1
ensemble-first-text = Der Rest dieses Berichts zeigt allein den ersten Lauf.
ensemble-chart-wait = Wartezeit über alle Läufe
ensemble-chart-stocks = Das Kollektiv über alle Läufe
ensemble-share = { $share } der Läufe

outcomes-steady-from = Das erste Quartal des abschließenden Beharrungszustands
outcomes-longest-wait = Die längste Wartezeit, auch bei stockender Zuteilung
outcomes-final-wait = Die Wartezeit im letzten Quartal
outcomes-funding-gap = Die größte Finanzierungslücke
outcomes-mean-structure = Die Struktur des Bestandes im langfristigen Mittel, bei Zyklen oder Zufallsschwankungen
outcomes-structure-of-means = Das langfristige Verhältnis der mittleren Bestände
outcomes-damping = Die relative Schwankung der Wartezeit im Verhältnis zu der des Zyklus
outcomes-lag = Vom höchsten Neugeschäft eines Zyklus bis zur längsten Wartezeit
outcomes-longest-delay = Die längste Zuteilungsverzögerung
outcomes-lowest-pool = Der tiefste Stand der Zuteilungsmasse
bands-column = Eine Spalte der Tabelle quarters
bands-runs = Die Läufe, in denen sie einen Wert hat
bands-mean = Das Mittel dieser Läufe
bands-se = Der Standardfehler dieses Mittels
bands-quantile = Das Quantil dieser Läufe zum Niveau { $share }

## A search for the breaking point

solve-values = { $count } { $count ->
    [one] Wert
   *[other] Werte
}
solve-tried = { solve-values } geprüft
solve-never = Die Bedingung { $until } tritt für { $key } von { $from } bis { $to } nie ein.
solve-undecided = Die Bedingung { $until } tritt für { $key } von { $from } bis { $to } in keinem Lauf ein, der eine
    Aussage erlaubt.
solve-blank = In { $count } der Läufe, zuerst bei { $value }, hat die Kennzahl { $column } keinen Wert; dort lässt sich
    die Bedingung nicht prüfen. Endet ein Lauf dafür zu früh, hilft ein längerer Horizont.
solve-always = Die Bedingung { $until } tritt für { $key } von { $from } bis { $to } immer ein.
solve-at-start = Die Bedingung { $until } tritt schon am Anfang des Bereichs ein, bei { $setting }{ solve-when }.
solve-found = Die Bedingung { $until } tritt erstmals bei { $setting } ein{ solve-when }.
solve-when = { $at ->
    [none] {""}
   *[some] , und zwar im { $at }
}
solve-endless = { $grows ->
    [yes] Dort ist der Beharrungszustand instabil, sodass sich eine Störung nie halbiert.
   *[no] Dort beharrt das Kollektiv bis zum Ende des Projektionszeitraums nicht, also erst später oder nie.
}
solve-ran-away = In { $count } der Läufe, zuerst bei { $value }, bricht das Neugeschäft zusammen oder explodiert, und
    der Lauf endet, bevor die Bedingung eintritt.
solve-about-met = Ob die Bedingung eintritt
solve-stall = Bei { $setting } stockt die Zuteilung: Die Bedingung wird durch die laufende Wartezeit der Anwärter
    erfüllt, während die Spalte waiting_time leer ist.
solve-miss = Bei { $value }, dem nächsten geprüften Wert davor, tritt sie nicht ein.
solve-miss-invalid = Der nächste geprüfte Wert davor, { $value }, ist unzulässig.
solve-relapse = Sie gilt nicht für alle folgenden Werte: Bei { $value } tritt sie nicht ein.
solve-past = Jeder Lauf endet, bevor { $column } feststeht, doch die Schwelle ist dann schon überschritten.
solve-no-value = Die Kennzahl { $column } hat in keinem Lauf einen Wert.
solve-nearest = Am nächsten kommt ihr { $setting } ({ $column }: { $value }){ solve-when }.
solve-chance = Das gilt für die Zufallszahlen des Startwerts { $seed }; ein anderer Startwert kann ein anderes
    Ergebnis liefern.
solve-invalid = Als unzulässig übergangen: { solve-values }. Die Meldung bei { $value }: { $reason }.
solve-scan-all = Die Suche hat alle { solve-values } geprüft, die der Parameter annehmen kann.
solve-scan = Die Suche hat { $count } Werte im Abstand von { $step } geprüft; ein schmalerer Bereich kann ihr
    entgehen.
solve-response = Die Wirkung des Parameters
solve-chart = { $column }: der { $lowest ->
    [yes] niedrigste
   *[no] höchste
} Wert aller Quartale
solve-series-tried = geprüfte Werte
solve-series-threshold = Schwelle
solve-series-met = erstmals erfüllt
solve-about-value = Der Wert des Parameters, in der Einheit des Bereichs
solve-about-first = Das erste Quartal, in dem die Bedingung eintritt
solve-about-extreme = Der höchste Wert der Spalte, bei < der niedrigste
solve-about-quarter = Sein Quartal
solve-about-error = Warum der Wert unzulässig ist
