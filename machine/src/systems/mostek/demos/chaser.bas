10 ' The CTC interrupts 40 times a second, and Z80 code turns the lamps.
20 ' BASIC knows nothing of it. Switch 0 turns them the other way.
30 FOR A=&HF000 TO &HF02B: READ B$: POKE A,VAL("&H"+B$): NEXT
40 DATA 0C,F0,00,01:                    ' the vector, a count, the lamps
50 DATA 3E,F0,ED,47,ED,5E,FB,C9:        ' set I and mode 2, and enable
60 DATA F5,E5,21,02,F0,34,7E,E6,03,20,10: ' wait for every fourth
70 DATA 23,DB,20,1F,38,04,CB,06,18,02,CB,0E: ' turn left or right
80 DATA 7E,D3,20,00,E1,F1,FB,ED,4D:     ' show, and return
90 OUT &H7C,0: OUT &H7C,&HA5: OUT &H7C,244
100 ENABLE=&HF004: CALL ENABLE
110 FOR N%=3 TO 32765 STEP 2
120   D%=3
130   WHILE D%*D%<N% AND N% MOD D%>0: D%=D%+2: WEND
140   IF D%*D%>N% THEN PRINT USING "########";N%;
150 NEXT
